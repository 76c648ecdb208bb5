// The module `flash`: a block device over the image that QEMU loads. It is C, as an ESP32's is,
// because one in Python would add instructions and garbage to every import.
#include <string.h>

#include "extmod/vfs.h"
#include "py/runtime.h"

static mp_int_t write_count;

static uint8_t *place(mp_obj_t block, mp_obj_t offset) {
    return (uint8_t *)FLASH_ADDRESS + mp_obj_get_int(block) * BLOCK_BYTES + mp_obj_get_int(offset);
}

static mp_obj_t readblocks(mp_obj_t block, mp_obj_t data, mp_obj_t offset) {
    mp_buffer_info_t buffer;
    mp_get_buffer_raise(data, &buffer, MP_BUFFER_WRITE);
    memcpy(buffer.buf, place(block, offset), buffer.len);
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_3(readblocks_obj, readblocks);

static mp_obj_t writeblocks(mp_obj_t block, mp_obj_t data, mp_obj_t offset) {
    mp_buffer_info_t buffer;
    mp_get_buffer_raise(data, &buffer, MP_BUFFER_READ);
    memcpy(place(block, offset), buffer.buf, buffer.len);
    write_count++;
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_3(writeblocks_obj, writeblocks);

static mp_obj_t writes(void) {
    return MP_OBJ_NEW_SMALL_INT(write_count);
}
static MP_DEFINE_CONST_FUN_OBJ_0(writes_obj, writes);

static mp_obj_t ioctl(mp_obj_t request, mp_obj_t argument) {
    switch (mp_obj_get_int(request)) {
        case MP_BLOCKDEV_IOCTL_BLOCK_COUNT: return MP_OBJ_NEW_SMALL_INT(BLOCKS);
        case MP_BLOCKDEV_IOCTL_BLOCK_SIZE: return MP_OBJ_NEW_SMALL_INT(BLOCK_BYTES);
        default: return MP_OBJ_NEW_SMALL_INT(0);
    }
}
static MP_DEFINE_CONST_FUN_OBJ_2(ioctl_obj, ioctl);

static const mp_rom_map_elem_t names_table[] = {
    { MP_ROM_QSTR(MP_QSTR_readblocks), MP_ROM_PTR(&readblocks_obj) },
    { MP_ROM_QSTR(MP_QSTR_writeblocks), MP_ROM_PTR(&writeblocks_obj) },
    { MP_ROM_QSTR(MP_QSTR_writes), MP_ROM_PTR(&writes_obj) },
    { MP_ROM_QSTR(MP_QSTR_ioctl), MP_ROM_PTR(&ioctl_obj) },
};
static MP_DEFINE_CONST_DICT(names, names_table);

const mp_obj_module_t flash_module = { { &mp_type_module }, (mp_obj_dict_t *)&names };
MP_REGISTER_MODULE(MP_QSTR_flash, flash_module);
