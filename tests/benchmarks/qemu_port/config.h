// MicroPython's QEMU port, with the parts of an ESP32-C3's build that the firmware needs.
#include <mpconfigport.h>

#undef MICROPY_PY_ASYNCIO
#undef MICROPY_PY_SELECT
#undef MICROPY_PY_TIME

#define MICROPY_OPT_COMPUTED_GOTO (1)
// Waiting for a socket or a timer lasts until the next of FreeRTOS's 100 ticks a second.
#define MICROPY_INTERNAL_WFE(timeout_ms) \
    (stalls_end_stretch(), mp_hal_delay_us(10000 - mp_hal_ticks_us() % 10000))
void stalls_end_stretch(void);
// A board's 15 KB of stack, and some for the harness.
#define MICROPY_PORT_INIT_FUNC MP_STATE_THREAD(stack_limit) = 20 * 1024
