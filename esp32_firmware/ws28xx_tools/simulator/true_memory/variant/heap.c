// The firmware's heap is MicroPython's own, and grows out of ESP-IDF's as on a board.
//
// The stand-ins have an arena: one more area, last in the collector's list. It is taken off that
// list whenever the firmware allocates or asks for figures. Code belongs to the stand-ins if its
// module's globals lie in the arena.
#include <string.h>

#include "extmod/vfs_posix.h"
#include "true_memory.h"

#define LITTLEFS_FILE_BYTES (240) // mp_obj_vfs_lfs2_file_t, with its cache

void __real_gc_init(void *start, void *end);
void *__real_gc_alloc(size_t size, unsigned flags);
void *__real_gc_realloc(void *block, size_t size, bool may_move);
void __real_gc_collect(void);
void __real_gc_info(gc_info_t *info);
void *__real_mp_obj_malloc_with_finaliser_helper(size_t size, const mp_obj_type_t *type);
void __real_mp_unix_alloc_exec(size_t size, void **code, size_t *given);

owner_t heap_owner = OWNER_STANDINS;
mp_obj_dict_t heap_firmware_globals;
size_t heap_code_percent = 100;

static byte first_area[4 << 20] __attribute__((aligned(16)));
static byte arena_memory[4 << 20] __attribute__((aligned(16)));
static mp_state_mem_area_t *const arena = (mp_state_mem_area_t *)arena_memory;
static size_t asked_bytes, greatest_bytes, most_areas = 1;
static size_t most_live_bytes, least_gap_bytes = sizeof(first_area);

static bool in_arena(const void *pointer) {
    return (size_t)((const byte *)pointer - arena_memory) < sizeof(arena_memory);
}

bool heap_firmware_runs(void) {
    if (heap_owner != OWNER_BY_CODE) {
        return heap_owner == OWNER_FIRMWARE;
    }
    const mp_obj_dict_t *globals = mp_globals_get(); // none while a test's code is compiled
    return globals && !in_arena(globals) && globals != &MP_STATE_VM(dict_main);
}

// Gives whether it was listed before.
static bool list_arena(bool wanted) {
    mp_state_mem_area_t *last = &MP_STATE_MEM(area);
    while (last->next && last->next != arena) {
        last = last->next;
    }
    bool listed = last->next;
    last->next = wanted ? arena : NULL;
    return listed;
}

void __wrap_gc_init(void *start, void *end) {
    __real_gc_init(first_area, first_area + MIN(sizeof(first_area), (size_t)((byte *)end - (byte *)start)));
    gc_add(arena_memory, arena_memory + sizeof(arena_memory));
}

static void *arena_alloc(size_t size, unsigned flags) {
    // None of this may count towards the firmware's next collection, or bring one about.
    mp_state_mem_area_t *next_area = MP_STATE_MEM(gc_last_free_area);
    size_t amount = MP_STATE_MEM(gc_alloc_amount);
    uint16_t collects = MP_STATE_MEM(gc_auto_collect_enabled);
    MP_STATE_MEM(gc_last_free_area) = arena;
    MP_STATE_MEM(gc_auto_collect_enabled) = false;
    void *block = __real_gc_alloc(size, flags);
    MP_STATE_MEM(gc_last_free_area) = next_area;
    MP_STATE_MEM(gc_alloc_amount) = amount;
    MP_STATE_MEM(gc_auto_collect_enabled) = collects;
    return block;
}

static void *allocate(bool for_firmware, size_t size, unsigned flags) {
    void *block;
    if (for_firmware) {
        asked_bytes = size;
        list_arena(false);
        block = __real_gc_alloc(size, flags);
        list_arena(true);
    } else if (!(block = arena_alloc(size, flags)) && size && !gc_is_locked()) {
        gc_collect();
        block = arena_alloc(size, flags);
    }
    return block;
}

void *__wrap_gc_alloc(size_t size, unsigned flags) {
    return allocate(heap_firmware_runs(), size, flags);
}

void *__wrap_gc_realloc(void *block, size_t size, bool may_move) {
    if (!block) {
        return __wrap_gc_alloc(size, 0);
    }
    void *resized = __real_gc_realloc(block, size, false);
    if (!resized && size && may_move && (resized = allocate(!in_arena(block), size, 0))) {
        memcpy(resized, block, gc_nbytes(block));
        gc_free(block);
    }
    return resized;
}

static size_t pool_bytes(const mp_state_mem_area_t *area) {
    return area->gc_pool_end - area->gc_pool_start;
}

static void measure(const mp_state_mem_area_t *area, size_t *used, size_t *largest_gap) {
    size_t gap = *used = *largest_gap = 0;
    for (size_t block = 0; block < pool_bytes(area) / MICROPY_BYTES_PER_GC_BLOCK; block++) {
        bool taken = area->gc_alloc_table_start[block / 4] >> 2 * (block % 4) & 3;
        *used += taken * MICROPY_BYTES_PER_GC_BLOCK;
        gap = taken ? 0 : gap + MICROPY_BYTES_PER_GC_BLOCK;
        *largest_gap = MAX(*largest_gap, gap);
    }
}

// Gives the bytes in use. Only the doubled heap's gaps count, for the first area is meant to fill.
static size_t note_extremes(void) {
    size_t all_used = 0, best_gap = 0, areas = 0;
    for (mp_state_mem_area_t *area = &MP_STATE_MEM(area); area && area != arena; area = area->next) {
        size_t used, largest_gap;
        measure(area, &used, &largest_gap);
        all_used += used;
        best_gap = MAX(best_gap, largest_gap);
        areas++;
    }
    most_live_bytes = MAX(most_live_bytes, all_used);
    least_gap_bytes = areas > 1 ? MIN(least_gap_bytes, best_gap) : least_gap_bytes;
    return all_used;
}

void __wrap_gc_collect(void) {
    bool listed = list_arena(true);
    bool board_table = names_use_board_table(false);
    __real_gc_collect();
    note_extremes();
    names_use_board_table(board_table);
    list_arena(listed);
}

void __wrap_gc_info(gc_info_t *info) {
    list_arena(false);
    __real_gc_info(info);
    list_arena(true);
}

size_t gc_get_max_new_split(void) {
    return MP_STATE_MEM(gc_last_free_area) == arena ? 0 : idf_largest_block();
}

void *heap_add_area(size_t size) {
    size_t areas = 1;
    // Each 64 bytes of blocks need a byte and a half of tables.
    size_t total = (size - sizeof(mp_state_mem_area_t) - 1) * 2 / 131 * 64;
    for (mp_state_mem_area_t *area = &MP_STATE_MEM(area); area; area = area->next) {
        areas++;
        total += pool_bytes(area);
    }
    greatest_bytes = MAX(greatest_bytes, total);
    most_areas = MAX(most_areas, areas);
    if (areas > 2) {
        mp_printf(&mp_plat_print,
            "The heap takes area %u, %u bytes of ESP-IDF's, with %u in use, for %u bytes at\n",
            areas, size, note_extremes(), asked_bytes);
        trace_print();
    }
    return idf_malloc(size, CAP_DEFAULT);
}

void heap_drop_area(void *area) {
    idf_free(area);
}

// Gives the heap's fields of `Figures`.
mp_obj_t heap_figures(void) {
    mp_obj_t areas = mp_obj_new_list(0, NULL);
    for (mp_state_mem_area_t *area = &MP_STATE_MEM(area); area != arena; area = area->next) {
        size_t used, largest_gap;
        measure(area, &used, &largest_gap);
        mp_obj_t figures[] = {
            MP_OBJ_NEW_SMALL_INT(pool_bytes(area)),
            MP_OBJ_NEW_SMALL_INT(used),
            MP_OBJ_NEW_SMALL_INT(largest_gap),
        };
        mp_obj_list_append(areas, mp_obj_new_tuple(3, figures));
    }
    size_t greatest = MAX(greatest_bytes, pool_bytes(&MP_STATE_MEM(area)));
    mp_obj_t all[] = {
        areas, MP_OBJ_NEW_SMALL_INT(greatest), MP_OBJ_NEW_SMALL_INT(most_areas),
        MP_OBJ_NEW_SMALL_INT(most_live_bytes), MP_OBJ_NEW_SMALL_INT(least_gap_bytes),
    };
    return mp_obj_new_tuple(5, all);
}

void *__wrap_mp_obj_malloc_with_finaliser_helper(size_t size, const mp_obj_type_t *type) {
    bool is_file = type == &mp_type_vfs_posix_fileio || type == &mp_type_vfs_posix_textio;
    return __real_mp_obj_malloc_with_finaliser_helper(is_file ? LITTLEFS_FILE_BYTES : size, type);
}

// A board reads machine code into the heap, then copies it to ESP-IDF's memory for good.
void __wrap_mp_unix_alloc_exec(size_t size, void **code, size_t *given) {
    if (heap_firmware_runs()) {
        size_t on_board = size * heap_code_percent / 100;
        m_malloc(on_board);
        if (!idf_malloc(sizeof(void *) + on_board, CAP_EXEC)) {
            m_malloc_fail(on_board);
        }
    }
    owner_t owner = heap_owner;
    heap_owner = OWNER_STANDINS;
    __real_mp_unix_alloc_exec(size, code, given);
    heap_owner = owner;
}
