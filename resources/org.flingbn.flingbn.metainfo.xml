<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.flingbn.flingbn</id>
  <name>FLiNG-BN</name>
  <summary>Find causal networks among curves</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-only</project_license>
  <description>
    <p>
      FLiNG-BN estimates which curves drive which, from EEG recordings or from repeated clinical measurements. It fits
      a functional Bayesian network and gives each arrow a probability.
    </p>
    <p>It reads common recording and table formats, compares groups, and exports figures at the sizes journals ask for.</p>
  </description>
  <launchable type="desktop-id">flingbn.desktop</launchable>
  <provides>
    <binary>flingbn</binary>
    <binary>flingbn-cli</binary>
    <mediatype>application/x-flingbn</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.0.0" date="2026-12-21"/>
  </releases>
</component>
