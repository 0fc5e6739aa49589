/* The latest procedures of each cell, for messages that name nobody known. */
#pragma once

#include "facts/procedure.h"
#include "track/pdu.h"

typedef enum {
    LAST_STARTED,
    LAST_UNIDENTIFIED, /* rejected with #9 */
    LAST_REROUTABLE,   /* a shared RAN may present its Request to another SGSN */
    CELL_MEMORIES
} cell_memory_t;

void cells_start(void);
void cell_remember(cell_memory_t memory, const procedure_t *procedure);
/* NULL if there is none, or the cell is unknown. */
procedure_t *cell_recall(cell_memory_t memory, rai_t rai, int cell_id);

/* The MS whose Attach or RAU Request was the last on Gb. */
void cell_take_request(const pdu_t *pdu);
ms_t *cell_last_asker(rai_t rai, int cell_id);
/* Lets go of the doomed. */
void cells_sweep(void);
