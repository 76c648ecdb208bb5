// A clock that runs at 160 instructions a microsecond. Sleeping moves it on and costs none.
#include "py/mphal.h"

static uint64_t slept_us;

static uint64_t now_us(void) {
    uint32_t high, low, again;
    do {
        __asm__ volatile ("rdinstreth %0; rdinstret %1; rdinstreth %2"
            : "=r" (high), "=r" (low), "=r" (again));
    } while (high != again);
    return ((uint64_t)high << 32 | low) / 160 + slept_us;
}

mp_uint_t mp_hal_ticks_ms(void) { return now_us() / 1000; }
mp_uint_t mp_hal_ticks_us(void) { return now_us(); }
mp_uint_t mp_hal_ticks_cpu(void) { return now_us() * 160; }
uint64_t mp_hal_time_ns(void) { return now_us() * 1000; }
void mp_hal_delay_ms(mp_uint_t ms) { slept_us += 1000ull * ms; }
void mp_hal_delay_us(mp_uint_t us) { slept_us += us; }
