#pragma once

#include <stdexcept>

namespace pfsp {

/// Base of everything that the library throws. The message is one line that names the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A bad file, instance, option or parameter.
class InputError : public Error {
public:
    using Error::Error;
};

/// A file that could not be written.
class OutputError : public Error {
public:
    using Error::Error;
};

/// The requested device is missing or has failed.
class DeviceError : public Error {
public:
    using Error::Error;
};

}  // namespace pfsp
