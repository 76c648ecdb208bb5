// The module `stalls`: the longest stretch of instructions in which the firmware neither sends a
// frame nor waits, and the calls of which that stretch consists.
#include <string.h>

#include "py/bc.h"
#include "py/objfun.h"
#include "py/persistentcode.h"
#include "py/runtime.h"

#define LEAST_PROFILED (1500) // instructions

typedef struct {
    uint32_t instructions;
    uint16_t depth, line;
    qstr file, function;
} call_t;

typedef struct {
    size_t count;
    call_t calls[4096]; // in the order in which they ended
} profile_t;

static uint32_t began, longest;
static bool profiling;
static uint16_t depth;
static profile_t profiles[2], *current = profiles, *kept = profiles + 1;
static byte sent[1 << 16];
static size_t sent_bytes;

static uint32_t retired(void) {
    uint32_t count;
    __asm__ volatile ("rdinstret %0" : "=r" (count));
    return count;
}

void stalls_end_stretch(void) {
    if (retired() - began > longest) {
        longest = retired() - began;
        profile_t *spare = kept;
        kept = current;
        current = spare;
    }
    current->count = 0;
    began = retired();
}

static call_t *note(uint32_t start, uint16_t level, qstr function) {
    uint32_t instructions = MIN(retired() - start, retired() - began);
    depth = level;
    if (!profiling || instructions < LEAST_PROFILED || current->count == MP_ARRAY_SIZE(current->calls)) {
        return NULL;
    }
    current->calls[current->count] = (call_t) { instructions, level, 0, MP_QSTR_, function };
    return &current->calls[current->count++];
}

mp_vm_return_kind_t __real_mp_execute_bytecode(mp_code_state_t *state, volatile mp_obj_t thrown);

static MP_NOINLINE mp_vm_return_kind_t profile_bytecode(mp_code_state_t *state, mp_obj_t thrown) {
    uint32_t start = retired();
    uint16_t level = depth++;
    mp_vm_return_kind_t kind = __real_mp_execute_bytecode(state, thrown);
    call_t *call = note(start, level, MP_QSTR_);
    if (call) {
        const byte *ip = state->fun_bc->bytecode;
        MP_BC_PRELUDE_SIG_DECODE(ip);
        MP_BC_PRELUDE_SIZE_DECODE(ip);
        const byte *lines_end = ip + n_info;
        const qstr_short_t *names = state->fun_bc->context->constants.qstr_table;
        call->file = names[0];
        call->function = names[mp_decode_uint_value(ip)];
        for (size_t i = 0; i < 1 + n_pos_args + n_kwonly_args; i++) {
            ip = mp_decode_uint_skip(ip);
        }
        call->line = mp_bytecode_get_source_line(ip, lines_end, 1); // its first statement
        (void)n_cell;
    }
    return kind;
}

mp_vm_return_kind_t __wrap_mp_execute_bytecode(mp_code_state_t *state, mp_obj_t thrown) {
    return profiling ? profile_bytecode(state, thrown) : __real_mp_execute_bytecode(state, thrown);
}

// These show in a profile by name. None takes more than four words, or gives more than one.
#define PROFILE(function, name) \
    uintptr_t __real_##function(uintptr_t, uintptr_t, uintptr_t, uintptr_t); \
    uintptr_t __wrap_##function(uintptr_t a, uintptr_t b, uintptr_t c, uintptr_t d) { \
        uint32_t start = retired(); \
        uint16_t level = depth++; \
        uintptr_t result = __real_##function(a, b, c, d); \
        note(start, level, name); \
        return result; \
    }
PROFILE(gc_collect, MP_QSTR_gc_collect)
PROFILE(gc_info, MP_QSTR_gc_info)
PROFILE(mp_raw_code_load_file, MP_QSTR_load_mpy)
PROFILE(qstr_from_strn, MP_QSTR_intern_name)
PROFILE(lfs2_stat, MP_QSTR_lfs2_stat)
PROFILE(lfs2_rename, MP_QSTR_lfs2_rename)
PROFILE(lfs2_file_read, MP_QSTR_lfs2_file_read)
PROFILE(lfs2_file_write, MP_QSTR_lfs2_file_write)
PROFILE(lfs2_file_close, MP_QSTR_lfs2_file_close)

static mp_obj_t frame(void) {
    stalls_end_stretch();
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_0(frame_obj, frame);

// Gives the longest stretch since the last call, and prints its profile if one was asked for then.
static mp_obj_t take(mp_obj_t profile_next) {
    stalls_end_stretch();
    for (call_t *call = kept->calls; profiling && call < kept->calls + kept->count; call++) {
        mp_printf(&mp_plat_print, "call\t%u\t%u\t%q\t%u\t%q\n",
            call->depth, (uint)call->instructions, call->file, call->line, call->function);
    }
    mp_obj_t instructions = MP_OBJ_NEW_SMALL_INT(longest);
    profiling = mp_obj_is_true(profile_next);
    longest = 0;
    began = retired();
    return instructions;
}
static MP_DEFINE_CONST_FUN_OBJ_1(take_obj, take);

// What the board sends is kept outside its heap.
static mp_obj_t record(mp_obj_t data) {
    mp_buffer_info_t buffer;
    mp_get_buffer_raise(data, &buffer, MP_BUFFER_READ);
    size_t count = MIN(buffer.len, sizeof(sent) - sent_bytes);
    memcpy(sent + sent_bytes, buffer.buf, count);
    sent_bytes += count;
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(record_obj, record);

static mp_obj_t print_record(void) {
    mp_print_str(&mp_plat_print, "sent\t");
    for (size_t i = 0; i < sent_bytes; i++) {
        mp_printf(&mp_plat_print, "%02x", sent[i]);
    }
    mp_print_str(&mp_plat_print, "\n");
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_0(print_record_obj, print_record);

static const mp_rom_map_elem_t names_table[] = {
    { MP_ROM_QSTR(MP_QSTR_frame), MP_ROM_PTR(&frame_obj) },
    { MP_ROM_QSTR(MP_QSTR_take), MP_ROM_PTR(&take_obj) },
    { MP_ROM_QSTR(MP_QSTR_record), MP_ROM_PTR(&record_obj) },
    { MP_ROM_QSTR(MP_QSTR_print_record), MP_ROM_PTR(&print_record_obj) },
};
static MP_DEFINE_CONST_DICT(names, names_table);

const mp_obj_module_t stalls_module = { { &mp_type_module }, (mp_obj_dict_t *)&names };
MP_REGISTER_MODULE(MP_QSTR_stalls, stalls_module);
