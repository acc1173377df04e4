<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-flingbn">
    <comment>FLiNG-BN analysis</comment>
    <icon name="flingbn"/>
    <glob pattern="*.flingbn"/>
    <magic priority="50">
      <match type="string" offset="0" value="\211FLINGBN"/>
    </magic>
  </mime-type>
</mime-info>
