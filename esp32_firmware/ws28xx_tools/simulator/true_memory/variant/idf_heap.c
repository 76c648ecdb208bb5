// ESP-IDF's heap: a few regions, of which the first with room serves a request.
// Each is a TLSF heap on a board. Here it is a best fit, with TLSF's size classes.
#include "true_memory.h"

#define HEADER_BYTES (4)
#define ALWAYS_INTERNAL_BYTES (8192) // CONFIG_SPIRAM_MALLOC_ALWAYSINTERNAL

// Blocks follow one another, each with its size in front. The lowest bit marks it as used.
typedef struct {
    uint32_t *start, *end;
    size_t total, free, least_free;
    unsigned caps;
} region_t;

static uint32_t memory[(9 << 20) / 4] __attribute__((aligned(16)));
static region_t regions[16];
static size_t region_count;

static uint32_t *next_block(uint32_t *block) {
    return block + 1 + *block / 4;
}

void idf_add_region(size_t total, size_t free, unsigned caps) {
    uint32_t *start = region_count ? regions[region_count - 1].end : memory;
    *start = free & ~3;
    regions[region_count++] = (region_t) { start, next_block(start), total, *start, *start, caps };
}

// TLSF has 16 classes between powers of two, and rounds each request up to one.
static size_t class_step(size_t size) {
    return size < 64 ? 4 : 1u << (31 - __builtin_clz(size) - 4);
}

static size_t usable(size_t size) {
    return size & -class_step(size);
}

static void *take(region_t *region, size_t size) {
    uint32_t *best = NULL;
    for (uint32_t *block = region->start; block < region->end; block = next_block(block)) {
        if (!(*block & 1) && *block >= size && (!best || *block < *best)) {
            best = block;
        }
    }
    if (!best) {
        return NULL;
    }
    if (*best >= size + 4 * HEADER_BYTES) {
        size_t rest = *best - size - HEADER_BYTES;
        *best = size;
        *next_block(best) = rest;
        region->free -= HEADER_BYTES;
    }
    region->free -= *best;
    region->least_free = MIN(region->least_free, region->free);
    *best |= 1;
    return best + 1;
}

void *idf_malloc(size_t size, unsigned caps) {
    size = usable(size + class_step(size) - 1);
    unsigned preferred = caps == CAP_DEFAULT && size > ALWAYS_INTERNAL_BYTES ? CAP_SPIRAM : 0;
    for (int pass = 0; pass < 2; pass++, preferred ^= CAP_SPIRAM) {
        for (region_t *region = regions; region < regions + region_count; region++) {
            if ((region->caps & (caps | CAP_SPIRAM)) == (caps | preferred)) {
                void *block = take(region, size);
                if (block) {
                    return block;
                }
            }
        }
    }
    return NULL;
}

void idf_free(void *pointer) {
    uint32_t *freed = (uint32_t *)pointer - 1;
    region_t *region = regions;
    while (freed >= region->end) {
        region++;
    }
    *freed &= ~1;
    region->free += *freed;
    for (uint32_t *block = region->start; block < region->end; block = next_block(block)) {
        while (!(*block & 1) && next_block(block) < region->end && !(*next_block(block) & 1)) {
            *block += HEADER_BYTES + *next_block(block);
            region->free += HEADER_BYTES;
        }
    }
}

static size_t largest_in(const region_t *region) {
    size_t largest = 0;
    for (uint32_t *block = region->start; block < region->end; block = next_block(block)) {
        if (!(*block & 1)) {
            largest = MAX(largest, usable(*block));
        }
    }
    return largest;
}

size_t idf_largest_block(void) {
    size_t largest = 0;
    for (region_t *region = regions; region < regions + region_count; region++) {
        if (region->caps & CAP_DEFAULT) {
            largest = MAX(largest, largest_in(region));
        }
    }
    return largest;
}

mp_obj_t idf_regions(void) {
    mp_obj_t list = mp_obj_new_list(0, NULL);
    for (region_t *region = regions; region < regions + region_count; region++) {
        mp_obj_t figures[] = {
            MP_OBJ_NEW_SMALL_INT(region->caps),
            MP_OBJ_NEW_SMALL_INT(region->total),
            MP_OBJ_NEW_SMALL_INT(region->free),
            MP_OBJ_NEW_SMALL_INT(largest_in(region)),
            MP_OBJ_NEW_SMALL_INT(region->least_free),
        };
        mp_obj_list_append(list, mp_obj_new_tuple(MP_ARRAY_SIZE(figures), figures));
    }
    return list;
}
