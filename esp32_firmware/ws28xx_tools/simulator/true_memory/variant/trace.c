// Keeps track of the running functions, to say which line made the heap grow.
#include "py/bc.h"
#include "py/objfun.h"
#include "true_memory.h"

#define DEEPEST_SHOWN (6)

mp_vm_return_kind_t __real_mp_execute_bytecode(mp_code_state_t *state, volatile mp_obj_t thrown);

static const mp_code_state_t *running[256];
static size_t depth;

// Exceptions come back as a value, so this always returns.
mp_vm_return_kind_t __wrap_mp_execute_bytecode(mp_code_state_t *state, volatile mp_obj_t thrown) {
    running[depth++ % MP_ARRAY_SIZE(running)] = state;
    mp_vm_return_kind_t kind = __real_mp_execute_bytecode(state, thrown);
    depth--;
    return kind;
}

static void print_place(const mp_code_state_t *state) {
    const byte *ip = state->fun_bc->bytecode;
    MP_BC_PRELUDE_SIG_DECODE(ip);
    MP_BC_PRELUDE_SIZE_DECODE(ip);
    const byte *lines_end = ip + n_info;
    size_t offset = state->ip - (lines_end + n_cell);
    const qstr_short_t *names = state->fun_bc->context->constants.qstr_table;
    qstr function = names[mp_decode_uint_value(ip)];
    for (size_t i = 0; i < 1 + n_pos_args + n_kwonly_args; i++) {
        ip = mp_decode_uint_skip(ip);
    }
    mp_printf(&mp_plat_print, "  File \"%q\", line %u, in %q\n",
        (qstr)names[0], mp_bytecode_get_source_line(ip, lines_end, offset), function);
}

void trace_print(void) {
    bool board_table = names_use_board_table(false);
    for (size_t level = depth - MIN(depth, DEEPEST_SHOWN); level < depth; level++) {
        print_place(running[level % MP_ARRAY_SIZE(running)]);
    }
    names_use_board_table(board_table);
}
