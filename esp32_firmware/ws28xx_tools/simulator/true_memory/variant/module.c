// The module `_true_memory`, for standins/memory.py. typings/_true_memory.pyi describes it.
#include <unistd.h>

#include "py/mphal.h"
#include "true_memory.h"

#define TICK_US (10000) // FreeRTOS's

mp_uint_t __real_mp_hal_ticks_ms(void);

mp_uint_t mp_verbose_flag; // The unix port reads it, but defines it only with its debug printers.
static mp_uint_t ticks_ms_offset;

mp_uint_t __wrap_mp_hal_ticks_ms(void) {
    return __real_mp_hal_ticks_ms() + ticks_ms_offset;
}

void wait_for_tick(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    usleep(TICK_US - now.tv_nsec / 1000 % TICK_US);
}

static mp_obj_t set_ticks_ms(mp_obj_t ticks) {
    ticks_ms_offset = mp_obj_get_int(ticks) - __real_mp_hal_ticks_ms();
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(set_ticks_ms_obj, set_ticks_ms);

static mp_obj_t add_region(mp_obj_t caps, mp_obj_t total, mp_obj_t free) {
    idf_add_region(mp_obj_get_int(total), mp_obj_get_int(free), mp_obj_get_int(caps));
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_3(add_region_obj, add_region);

static mp_obj_t open_heap(mp_obj_t code_percent) {
    heap_code_percent = mp_obj_get_int(code_percent);
    names_init();
    mp_obj_dict_init(&heap_firmware_globals, 0);
    heap_owner = OWNER_BY_CODE;
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(open_heap_obj, open_heap);

static mp_obj_t as_firmware(size_t count, const mp_obj_t *arguments) {
    nlr_jump_callback_node_globals_locals_t caller = {
        .globals = mp_globals_get(), .locals = mp_locals_get(),
    };
    nlr_push_jump_callback(&caller.callback, mp_globals_locals_set_from_nlr_jump_callback);
    mp_globals_set(&heap_firmware_globals);
    mp_obj_t result = mp_call_function_n_kw(arguments[0], count - 1, 0, arguments + 1);
    nlr_pop_jump_callback(true);
    return result;
}
static MP_DEFINE_CONST_FUN_OBJ_VAR(as_firmware_obj, 1, as_firmware);

static mp_obj_t idf_take(mp_obj_t size) {
    return MP_OBJ_NEW_SMALL_INT((uintptr_t)idf_malloc(mp_obj_get_int(size), CAP_DEFAULT));
}
static MP_DEFINE_CONST_FUN_OBJ_1(idf_take_obj, idf_take);

static mp_obj_t idf_give(mp_obj_t block) {
    idf_free((void *)mp_obj_get_int(block));
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(idf_give_obj, idf_give);

static MP_DEFINE_CONST_FUN_OBJ_0(idf_regions_obj, idf_regions);
static MP_DEFINE_CONST_FUN_OBJ_0(heap_figures_obj, heap_figures);

static const mp_rom_map_elem_t globals_table[] = {
    { MP_ROM_QSTR(MP_QSTR_set_ticks_ms), MP_ROM_PTR(&set_ticks_ms_obj) },
    { MP_ROM_QSTR(MP_QSTR_idf_add_region), MP_ROM_PTR(&add_region_obj) },
    { MP_ROM_QSTR(MP_QSTR_open_heap), MP_ROM_PTR(&open_heap_obj) },
    { MP_ROM_QSTR(MP_QSTR_as_firmware), MP_ROM_PTR(&as_firmware_obj) },
    { MP_ROM_QSTR(MP_QSTR_idf_take), MP_ROM_PTR(&idf_take_obj) },
    { MP_ROM_QSTR(MP_QSTR_idf_give), MP_ROM_PTR(&idf_give_obj) },
    { MP_ROM_QSTR(MP_QSTR_idf_regions), MP_ROM_PTR(&idf_regions_obj) },
    { MP_ROM_QSTR(MP_QSTR_heap_figures), MP_ROM_PTR(&heap_figures_obj) },
};
static MP_DEFINE_CONST_DICT(globals, globals_table);

const mp_obj_module_t true_memory_module = { { &mp_type_module }, (mp_obj_dict_t *)&globals };
MP_REGISTER_MODULE(MP_QSTR__true_memory, true_memory_module);
