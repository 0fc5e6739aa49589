#include "facts/trail.h"

#include "base/lasting.h"

static bool is_kept;
static wmem_array_t *traces, *retimings;

void trail_keep(void)
{
    is_kept = true;
}

bool trail_is_kept(void)
{
    return is_kept;
}

void trail_start(void)
{
    traces = wmem_array_new(lasting_scope(), sizeof(trace_t));
    retimings = wmem_array_new(lasting_scope(), sizeof(retiming_t));
}

void trail_add(trace_t trace)
{
    wmem_array_append_one(traces, trace);
}

const trace_t *trail_at(unsigned index)
{
    return index < wmem_array_get_count(traces) ? wmem_array_index(traces, index) : NULL;
}

void trail_add_retiming(retiming_t retiming)
{
    wmem_array_append_one(retimings, retiming);
}

const retiming_t *trail_retiming_at(unsigned index)
{
    return index < wmem_array_get_count(retimings) ? wmem_array_index(retimings, index) : NULL;
}
