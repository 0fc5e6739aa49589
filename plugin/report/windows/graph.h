/* The flow graph. Its nodes are roles, because a handset trace has no addresses worth drawing. */
#pragma once

void graph_register(void);
