/* Joins TLLIs, P-TMSIs and IMSIs into one MS, and keeps apart those that only look alike. */
#pragma once

#include "track/state.h"

void subscribers_start(void);
subscriber_t *subscriber_create(void);

/* The subscriber that the message's temporary identities name, or NULL. */
subscriber_t *subscriber_by_identity(const scene_t *scene);
subscriber_t *subscriber_by_imsi(imsi_t imsi);
/* Calls `accepts` on those that go by this key, newest first, and returns the first that it takes. */
subscriber_t *subscriber_search(uint32_t key, bool (*accepts)(const subscriber_t *ms, const void *context),
                                const void *context);

/* `ms` now goes by this key too. */
void subscriber_bind(subscriber_t *ms, uint32_t key);
/* The network gave it this P-TMSI, which ends any other's claim to it there. */
void subscriber_allocate(subscriber_t *ms, uint32_t key, rai_t rai);
/* The MS holds its latest registration, so its older identities lapse. */
void subscriber_confirm(subscriber_t *ms);
/* Makes `absorbed` part of `ms`, whose state stands. The lower index survives. */
void subscriber_merge(subscriber_t *ms, subscriber_t *absorbed);
void subscriber_set_imsi(subscriber_t *ms, imsi_t imsi);
/* Something happened to the MS that the capture does not show. */
void subscriber_forget(subscriber_t *ms);
cipher_t *subscriber_cipher(subscriber_t *ms);
