/* Which addresses behind Gb and Iu are which SGSN's. An SGSN goes by its name on Gb or Iu, and may have several. */
#pragma once

#include "spec/core_network.h"

void core_hosts_start(void);
/* The SGSN has used the address on that leg of one of its updates. `sgsn` may be NULL. */
void core_hosts_take(const char *sgsn, node_t leg, uint32_t host);

bool host_is_used_for(uint32_t host, const char *sgsn, node_t leg);
/* An address that is nobody's may be any SGSN's. */
bool host_may_be_of(uint32_t host, const char *sgsn);
/* Whether it is another's, and this SGSN is known to use others for that leg. */
bool host_is_foreign(uint32_t host, const char *sgsn, node_t leg);
/* The names under which the address is used, one by one. NULL after the last. */
const char *host_owner_at(uint32_t host, unsigned index);
/* The address at which it has had most contexts from other nodes, or 0. */
uint32_t sgsn_gn_host(const char *sgsn);
