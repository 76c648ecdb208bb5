FROZEN_MANIFEST = $(VARIANT_DIR)/manifest.py

MICROPY_PY_BTREE = 0
MICROPY_PY_FFI = 0
MICROPY_PY_SSL = 0
MICROPY_PY_THREAD = 0
MICROPY_SSL_MBEDTLS = 0
MICROPY_VFS_FAT = 0
MICROPY_VFS_LFS1 = 0

# SSE rounds each step to single precision, which the x87 does not.
CFLAGS_EXTRA += -msse2 -mfpmath=sse -fno-pie -Wno-error -DMP_CONFIGFILE='<port_overrides.h>'
$(BUILD)/extmod/vfs_posix.o: CFLAGS += -DLONG_PATHS

# MicroPython's source stays as it is. The linker sends these calls through this folder's code.
WRAPPED = gc_init gc_alloc gc_realloc gc_collect gc_info mp_execute_bytecode mp_hal_ticks_ms \
	mp_obj_malloc_with_finaliser_helper mp_unix_alloc_exec qstr_from_str qstr_from_strn
# Fixed addresses make runs repeat: they decide hashes, and which numbers look like pointers.
LDFLAGS_EXTRA += -static -no-pie $(WRAPPED:%=-Wl,--wrap=%)
