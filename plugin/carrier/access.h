/* What a handset's log shows of its way into the network, beside its NAS messages. */
#pragma once

#include "carrier/layers.h"
#include "spec/notices.h"

/* NOTICE_COUNT if the layer has no such message. */
notice_t access_read(const layer_t *layer);
