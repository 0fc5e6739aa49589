/* An MS's other traffic, where its last update has a bearing on it. */
#pragma once

#include "track/identity/ms.h"

/* For a frame with no GMM or SM message, before the MS's location follows it. */
void other_traffic_take_frame(ms_t *ms, const carrier_t *carrier, moment_t at);
/* An MS may be READY for long after its update. The notice then stands alone. */
void other_traffic_notice(const ms_t *ms, const carrier_t *carrier, moment_t at, notice_t notice);
bool is_cell_update(const ms_t *ms, const carrier_t *carrier);
void other_traffic_take_session(const pdu_t *pdu, const session_values_t *session);
void other_traffic_take_attach(const pdu_t *pdu);
void other_traffic_on_service_request(const pdu_t *pdu);
void other_traffic_take_release(ms_t *ms, uint32_t path, moment_t at);
