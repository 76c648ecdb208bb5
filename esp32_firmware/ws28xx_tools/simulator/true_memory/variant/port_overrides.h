// What the unix port sets with no regard for its variant.
#include <mpconfigport.h>

// Every import has a path on the stack, and what it leaves unwritten keeps garbage alive.
#ifndef LONG_PATHS
#undef MICROPY_ALLOC_PATH_MAX
#define MICROPY_ALLOC_PATH_MAX (128)
#endif
