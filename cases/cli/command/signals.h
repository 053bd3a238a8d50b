#pragma once

namespace tribodamage::cases {

/// Keeps SIGINT and SIGTERM pending, also across exec, until `watch_stop_signals` is called.
void hold_stop_signals();

/// From now on SIGINT and SIGTERM set a flag. If the process has not ended a few seconds later, it ends with
/// status 130 wherever it is. A closed pipe or a file size limit is a failed write. Call it before any thread
/// is started.
void watch_stop_signals();

/// For a forked worker, which has nothing to save: either signal kills it.
void die_of_stop_signals();

/// Throws Interrupted if one of them has come.
void throw_if_stopped();

}  // namespace tribodamage::cases
