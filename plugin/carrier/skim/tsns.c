#include "carrier/skim/tsns.h"

typedef struct {
    uint32_t first, last;
} run_t;

static wmem_map_t *runs_of; /* by association: a tree of runs, by their first TSN */

void tsns_start(void)
{
    runs_of = wmem_map_new(wmem_file_scope(), g_direct_hash, g_direct_equal);
}

bool tsns_take(uint32_t association, uint32_t tsn)
{
    wmem_tree_t *runs = wmem_map_lookup(runs_of, GUINT_TO_POINTER(association));
    if (!runs) {
        runs = wmem_tree_new(wmem_file_scope());
        wmem_map_insert(runs_of, GUINT_TO_POINTER(association), runs);
    }
    run_t *run = wmem_tree_lookup32_le(runs, tsn);
    if (run && tsn <= run->last)
        return false;
    if (run && tsn == run->last + 1)
        run->last = tsn;
    else
        wmem_tree_insert32(runs, tsn, wmem_memdup(wmem_file_scope(), &(run_t){tsn, tsn}, sizeof *run));
    return true;
}
