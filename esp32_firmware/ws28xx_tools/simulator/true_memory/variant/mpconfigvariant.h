// The options of ports/esp32/mpconfigport.h that bear on the heap, on numbers or on waiting.
#define MICROPY_CONFIG_ROM_LEVEL (MICROPY_CONFIG_ROM_LEVEL_EXTRA_FEATURES)
#define MICROPY_ENABLE_EMERGENCY_EXCEPTION_BUF (1)
#define MICROPY_ERROR_REPORTING (MICROPY_ERROR_REPORTING_NORMAL)
#define MICROPY_FLOAT_IMPL (MICROPY_FLOAT_IMPL_FLOAT)
#define MICROPY_FLOAT_USE_NATIVE_FLT16 (0)
#define MICROPY_GC_SPLIT_HEAP (1)
#define MICROPY_GC_SPLIT_HEAP_AUTO (1)
#define MICROPY_LONGINT_IMPL (MICROPY_LONGINT_IMPL_MPZ)
#define MICROPY_OPT_COMPUTED_GOTO (1)
#define MICROPY_PERSISTENT_CODE_LOAD (1)
#define MICROPY_PY_ALL_INPLACE_SPECIAL_METHODS (1)
#define MICROPY_PY_IO_BUFFEREDWRITER (1)
#define MICROPY_PY_STR_BYTES_CMP_WARN (1)
#define MICROPY_SCHEDULER_DEPTH (8)
#define MICROPY_STREAMS_POSIX_API (1)
#define MICROPY_WARNINGS (1)

void *heap_add_area(size_t size);
void heap_drop_area(void *area);
void wait_for_tick(void);
#define MP_PLAT_ALLOC_HEAP(size) heap_add_area(size)
#define MP_PLAT_FREE_HEAP(area) heap_drop_area(area)
#define MICROPY_EVENT_POLL_HOOK mp_handle_pending(true); wait_for_tick();

// What the unix port and the stand-ins need.
#define MICROPY_ASYNC_KBD_INTR (0)
#define MICROPY_GC_SPLIT_HEAP_N_HEAPS (1)
#define MICROPY_PY_OS_GETENV_PUTENV_UNSETENV (1)
#define MICROPY_PY_OS_INCLUDEFILE "ports/unix/modos.c"
#define MICROPY_PY_OS_SYSTEM (1)
#define MICROPY_PY_OS_URANDOM (1)
#define MICROPY_PY_RANDOM_SEED_INIT_FUNC (mp_random_seed_init())
#define MICROPY_PY_TIME_CUSTOM_SLEEP (1)
#define MICROPY_PY_TIME_INCLUDEFILE "ports/unix/modtime.c"
#define MICROPY_PY_TIME_TIME_TIME_NS (1)
