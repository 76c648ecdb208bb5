#include "py/gc.h"
#include "py/runtime.h"

// idf_heap.c: ESP-IDF's heap. The capabilities are those of esp_heap_caps.h.
enum { CAP_EXEC = 1 << 0, CAP_SPIRAM = 1 << 10, CAP_DEFAULT = 1 << 12 };
void idf_add_region(size_t total, size_t free, unsigned caps);
void *idf_malloc(size_t size, unsigned caps);
void idf_free(void *block);
size_t idf_largest_block(void);
mp_obj_t idf_regions(void);

// heap.c: the firmware's heap, and the arena that keeps the stand-ins out of it.
typedef enum { OWNER_BY_CODE, OWNER_FIRMWARE, OWNER_STANDINS } owner_t;
extern owner_t heap_owner;
extern mp_obj_dict_t heap_firmware_globals;
extern size_t heap_code_percent;
bool heap_firmware_runs(void);
mp_obj_t heap_figures(void);

// names.c: what names cost on a board.
void names_init(void);
bool names_use_board_table(bool wanted);

// trace.c: where the firmware is.
void trace_print(void);
