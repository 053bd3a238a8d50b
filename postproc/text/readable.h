#pragma once

#include <string>

// SI values in the units that an engineer would say. What is not finite is "infinite" or "undefined".
namespace tribodamage::postproc::readable {

/// Rounded to that many significant digits: "0.0123", "45700", "1.23e7".
std::string number(double value, int digits = 4);

std::string percent(double fraction);
std::string length(double metres);
std::string volume(double cubic_metres);
std::string stress(double pascals);
std::string energy(double joules);
std::string duration(double seconds, int digits = 3);
std::string memory(double bytes);
std::string temperature(double kelvin);
std::string temperature_rise(double kelvin);

}  // namespace tribodamage::postproc::readable
