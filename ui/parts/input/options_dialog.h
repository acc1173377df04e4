#pragma once

class QPushButton;

namespace flingbn {

class InputForm;

/// Opens a list of every option for reading and preparing, made from the one declaration that the command line and
/// the settings file use.
QPushButton* optionsButton(InputForm& form);

} // namespace flingbn
