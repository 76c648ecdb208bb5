SRC_USERMOD_C += $(USERMOD_DIR)/clock.c $(USERMOD_DIR)/flash.c
