#pragma once

namespace tribodamage::cases {

/// Keeps SIGINT and SIGTERM pending, also across exec, until `watch_stop_signals` is called.
void hold_stop_signals();

/// From now on SIGINT and SIGTERM only set a flag, and a closed pipe or a file size limit is a failed write.
void watch_stop_signals();

/// Throws Interrupted if one of them has come.
void throw_if_stopped();

}  // namespace tribodamage::cases
