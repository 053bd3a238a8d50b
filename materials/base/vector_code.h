#pragma once

// Compiles a function for several instruction sets, and lets the loader choose, so that one binary runs on
// any x86-64 machine.
#if defined(__x86_64__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR [[gnu::target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")]]
#else
#define FOR_EACH_PROCESSOR
#endif
