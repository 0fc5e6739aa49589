/* One thing that a frame holds, as a plain value. */
#pragma once

#include "base/octets.h"
#include "carrier/access.h"
#include "carrier/bssgp.h"
#include "carrier/legs.h"
#include "carrier/llc.h"
#include "carrier/lte.h"
#include "carrier/node_news.h"
#include "carrier/radio/control.h"
#include "carrier/sctp.h"
#include "carrier/trace_file.h"
#include "message/nas.h"

typedef enum {
    SIGHTING_MESSAGE,    /* `message`: of layer 3 */
    SIGHTING_CIPHERED,   /* `llc`: a ciphered frame of GMM's SAPI */
    SIGHTING_XID,        /* `xid`, from the SGSN */
    SIGHTING_OTHER_LLC,  /* user data, and the other frames with no layer 3 message */
    SIGHTING_BSS_SIGNAL, /* `bss_signal` */
    SIGHTING_NS,         /* `ns_type`: any PDU, which shows that the link is being captured */
    SIGHTING_SCTP,       /* `sctp`: any packet */
    SIGHTING_CONNECTION, /* a message of SCCP, SUA or RUA */
    SIGHTING_RANAP,
    SIGHTING_EMM,         /* `emm` */
    SIGHTING_ACCESS,      /* `access` */
    SIGHTING_LEG,         /* `leg` */
    SIGHTING_NODE_NEWS,   /* `news` */
    SIGHTING_RADIO_BLOCK, /* `radio` */
    SIGHTING_UNREAD_SCTP, /* `sctp`: Wireshark shows its payload as data */
    SIGHTING_SNAPPED      /* the snap length has cut off whatever message there was */
} sighting_kind_t;

typedef struct {
    tvbuff_t *tvb;
    const nas_message_t *nas; /* NULL until it is read, and for a message of no interest */
    octets_t place;
    bool in_frame; /* and not reassembled, realigned or deciphered */
} sighted_message_t;

typedef struct sighting {
    struct sighting *next;
    sighting_kind_t kind;
    carrier_t carrier;
    union {
        sighted_message_t message;
        uint8_t ns_type;
        llc_frame_t llc;
        llc_xid_t xid;
        bss_signal_t bss_signal;
        sctp_packet_t sctp;
        emm_message_t emm;
        notice_t access;
        node_news_t news;
        radio_news_t radio;
        const leg_message_t *leg;
    };
} sighting_t;

typedef struct {
    packet_info *pinfo;
    sighting_t *first, *last;
} sightings_t;

/* A frame, as far as the steps after the carriers need it. */
typedef struct frame {
    uint32_t number, interface;
    nanos_t stamp;
    uint32_t captured, length;
    const char *context; /* the lines of an extract's comments, each between line ends, or NULL; see facts/context.h */
    const char *clock;   /* those of the command's word on its clock, or NULL; see order/probes.h */
    traced_ue_t ue;
    const uint32_t *fragments; /* the frames that it is reassembled from, ending with 0; or NULL */
    sighting_t *first;
    bool follows_unseen; /* Wireshark has given up on the one before */

    /* Set when it is put in order. */
    nanos_t time;
    nanos_t blind_since;  /* the frames from then on have gone ahead uncorrected; or 0 */
    bool follows_step;    /* of the clock */
    bool has_stray_probe; /* one of the merged files does not line up with the others */
    bool is_apart;        /* it stands for no frame, but for the start of another capture in an extract */
} frame_t;

/* As far as the message's type or its carrier tells. On a connection only the type does. */
static inline direction_t sighting_direction(const sighting_t *sighting)
{
    const nas_message_t *nas = sighting->kind == SIGHTING_MESSAGE ? sighting->message.nas : NULL;
    bool by_carrier = !nas || (nas->direction == DIRECTION_UNKNOWN && sighting->carrier.naming != NAMED_BY_CONNECTION);
    return by_carrier ? sighting->carrier.direction : nas->direction;
}

static inline bool is_snapped(const frame_t *frame)
{
    return frame->captured < frame->length;
}

/* The caller fills in the member of the union that the kind has. */
sighting_t *sighting_add(sightings_t *list, sighting_kind_t kind, const carrier_t *carrier);
void sighting_add_message(sightings_t *list, const carrier_t *carrier, tvbuff_t *tvb);
/* Fills in a message's `nas`, which lasts as long as the scope. */
void sighting_read(sighting_t *sighting, wmem_allocator_t *scope);
/* For a carrier with nothing readable in it, which matters if the snap length is why. */
bool sighting_add_if_snapped(sightings_t *list, const carrier_t *carrier);
