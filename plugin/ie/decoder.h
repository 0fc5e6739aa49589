/* Reads one IE's value. The same pass checks it (given `findings`) or shows it (given `tree`). */
#pragma once

#include "finding/finding.h"
#include "ie/element.h"

#define LONGEST_VALUE 255

struct decoder {
    /* Set by the caller. */
    wmem_allocator_t *scope;
    packet_info *pinfo; /* only with a tree */
    element_id_t id;
    tvbuff_t *tvb;
    int offset;      /* of the value part */
    unsigned length; /* as far as it was captured */
    int span;        /* for findings */
    direction_t direction;
    access_t access;
    bool is_protected;        /* the MS may take the message to have integrity protection */
    bool builtin_has_decoded; /* Wireshark's own decoder got as far as this IE */
    proto_tree *tree;
    wmem_strbuf_t *summary;
    finding_t **findings;

    /* Results. */
    bool invalid; /* the receiver treats the IE as absent (8.7.1) */
    bool untidy;  /* legal, but with more after its end than padding */
    int tagged[TAG_COUNT];

    /* The reader's place. */
    const coding_t *coding;
    const uint8_t *octets;
    unsigned bit, end;
};

void decoder_run(decoder_t *decoder);

static inline unsigned bits_left(const decoder_t *decoder)
{
    return decoder->end > decoder->bit ? decoder->end - decoder->bit : 0;
}

/* The next bits, up to 32, without moving on. Zeros stand in for those past the end. */
uint32_t peek_bits(const decoder_t *decoder, unsigned count);
/* Reads, checks and shows the field in that row of the coding's table. ABSENT if the value ends before it. */
int64_t read_field(decoder_t *decoder, unsigned row);
/* Reads from that row of the table until the table or the value ends. */
void read_fields(decoder_t *decoder, unsigned first);

/* Show a value that the decoder worked out from those bits. */
proto_item *show_number(decoder_t *decoder, unsigned row, unsigned bit, unsigned count, uint32_t value);
proto_item *show_text(decoder_t *decoder, unsigned row, unsigned bit, unsigned count, const char *text);
/* Opens a subtree over the next bits. Returns the tree to go back to. */
proto_tree *begin_group(decoder_t *decoder, unsigned count, const char *title);
/* Adds one entry to the IE's line. */
void summarise(decoder_t *decoder, const char *format, ...) G_GNUC_PRINTF(2, 3);
void complain(decoder_t *decoder, finding_id_t id, severity_t severity, const char *format, ...) G_GNUC_PRINTF(4, 5);
