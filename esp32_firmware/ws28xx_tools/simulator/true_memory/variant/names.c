// A name (a qstr) costs a board heap for good, unless its image has it built in.
//
// The table that this MicroPython works with lies in the arena, and has the stand-ins' names too.
// A second table is only there to take its room in the firmware's heap. It starts with the
// ESP32's built-in names, and gets each name that the firmware's code makes.
#include <string.h>

#include "true_memory.h"

qstr __real_qstr_from_strn(const char *text, size_t length);

static const char *const esp32_names[] = {
    #include "esp32_names.h"
};
#define BUILT_IN MP_ARRAY_SIZE(esp32_names)

// The table that is not in use just now. Its pool is a root pointer.
MP_REGISTER_ROOT_POINTER(qstr_pool_t * other_pool);
static char *other_chunk;
static size_t other_alloc, other_used;
static bool board_table_in_use;

#define SWAP(a, b) do { __typeof__(a) kept = a; a = b; b = kept; } while (0)

// Gives whether it was in use before.
bool names_use_board_table(bool wanted) {
    bool before = board_table_in_use;
    if (wanted != before) {
        SWAP(MP_STATE_VM(last_pool), MP_STATE_VM(other_pool));
        SWAP(MP_STATE_VM(qstr_last_chunk), other_chunk);
        SWAP(MP_STATE_VM(qstr_last_alloc), other_alloc);
        SWAP(MP_STATE_VM(qstr_last_used), other_used);
        board_table_in_use = wanted;
    }
    return before;
}

void names_init(void) {
    extern const qstr_pool_t MICROPY_QSTR_EXTRA_POOL;
    static qstr_hash_t hashes[BUILT_IN];
    static qstr_len_t lengths[BUILT_IN];
    qstr_pool_t *pool = m_new_obj_var(qstr_pool_t, qstrs, const char *, BUILT_IN);
    *pool = MICROPY_QSTR_EXTRA_POOL; // with its `alloc`, from which the next pool's size follows
    pool->prev = &MICROPY_QSTR_EXTRA_POOL;
    pool->total_prev_len += pool->len;
    pool->len = BUILT_IN;
    pool->is_sorted = true;
    pool->hashes = hashes;
    pool->lengths = lengths;
    for (size_t i = 0; i < BUILT_IN; i++) {
        pool->qstrs[i] = esp32_names[i];
        lengths[i] = strlen(esp32_names[i]);
        hashes[i] = qstr_compute_hash((const byte *)esp32_names[i], lengths[i]);
    }
    MP_STATE_VM(other_pool) = pool;
}

static qstr intern(owner_t owner, const char *text, size_t length) {
    owner_t before = heap_owner;
    heap_owner = owner;
    names_use_board_table(owner == OWNER_FIRMWARE);
    nlr_buf_t nlr;
    memset(&nlr, 0, sizeof(nlr));
    volatile qstr name = MP_QSTRnull;
    if (nlr_push(&nlr) == 0) {
        name = __real_qstr_from_strn(text, length);
        nlr_pop();
    }
    names_use_board_table(false);
    heap_owner = before;
    if (name == MP_QSTRnull) {
        nlr_jump(nlr.ret_val);
    }
    return name;
}

qstr __wrap_qstr_from_strn(const char *text, size_t length) {
    if (heap_firmware_runs()) {
        intern(OWNER_FIRMWARE, text, length);
    }
    return intern(OWNER_STANDINS, text, length);
}

qstr __wrap_qstr_from_str(const char *text) {
    return __wrap_qstr_from_strn(text, strlen(text));
}
