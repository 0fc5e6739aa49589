#include "track/identity/cells.h"

#include "base/lasting.h"
#include "base/numbered.h"
#include "track/identity/ms.h"

typedef struct {
    uint64_t key;
    ms_t *last_asker;
    uint32_t procedures[CELL_MEMORIES];
} cell_t;

static wmem_map_t *cells;

void cells_start(void)
{
    cells = map_by_number(lasting_scope());
}

static uint64_t key_of(rai_t rai, int cell_id)
{
    return rai << 16 | (uint16_t)cell_id;
}

static cell_t *find(rai_t rai, int cell_id)
{
    uint64_t key = key_of(rai, cell_id);
    return rai ? wmem_map_lookup(cells, &key) : NULL;
}

static cell_t *find_or_make(rai_t rai, int cell_id)
{
    cell_t *cell = find(rai, cell_id);
    if (!cell) {
        cell = wmem_new(lasting_scope(), cell_t);
        *cell = (cell_t){key_of(rai, cell_id), NULL, {NO_NUMBER, NO_NUMBER, NO_NUMBER}};
        wmem_map_insert(cells, &cell->key, cell);
    }
    return cell;
}

void cell_remember(cell_memory_t memory, const procedure_t *procedure)
{
    if (procedure->cell)
        find_or_make(procedure->cell, procedure->cell_id)->procedures[memory] = procedure->number;
}

procedure_t *cell_recall(cell_memory_t memory, rai_t rai, int cell_id)
{
    const cell_t *cell = find(rai, cell_id);
    return cell ? procedure_at(cell->procedures[memory]) : NULL;
}

void cell_take_request(const pdu_t *pdu)
{
    if (pdu->event->has_tlli && pdu->carrier->cell)
        find_or_make(pdu->carrier->cell, pdu->carrier->cell_id)->last_asker = pdu->ms;
}

ms_t *cell_last_asker(rai_t rai, int cell_id)
{
    const cell_t *cell = find(rai, cell_id);
    return cell ? cell->last_asker : NULL;
}

static void sweep_cell(void *key G_GNUC_UNUSED, void *value, void *context G_GNUC_UNUSED)
{
    cell_t *cell = value;
    if (cell->last_asker && cell->last_asker->doomed)
        cell->last_asker = NULL;
}

void cells_sweep(void)
{
    wmem_map_foreach(cells, sweep_cell, NULL);
}
