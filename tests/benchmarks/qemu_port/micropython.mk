SRC_USERMOD_C += $(USERMOD_DIR)/clock.c $(USERMOD_DIR)/flash.c $(USERMOD_DIR)/stalls.c

PROFILED = mp_execute_bytecode gc_collect gc_info mp_raw_code_load_file qstr_from_strn \
	lfs2_stat lfs2_rename lfs2_file_read lfs2_file_write lfs2_file_close
LDFLAGS_USERMOD += $(PROFILED:%=-Wl,--wrap=%)
