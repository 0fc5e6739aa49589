/* The description of an IE, which drives its length check, its fields and its tree. */
#pragma once

#include "base/base.h"

typedef enum {
#define ELEMENT(id, ...) IE_##id,
#include "ie/elements.def"
#undef ELEMENT
    IE_DECODED_COUNT,
    /* Only in the messages that set the context, which Wireshark's own decoder shows. */
    IE_IDENTITY = IE_DECODED_COUNT,
    IE_KIND, /* the half octet that tells the kind of attach, detach or ciphering */
    IE_AUTN,
    IE_OTHER,
    IE_COUNT
} element_id_t;

typedef uint64_t element_set_t;
#define IE_BIT(id) (UINT64_C(1) << (id))
G_STATIC_ASSERT(IE_COUNT <= 64);

typedef enum {
    FIELD_END, /* of the table */
    FIELD_NUMBER,
    FIELD_FLAG,
    FIELD_TEXT,
    FIELD_SPARE,
    FIELD_IF, /* a presence bit: what stands before the matching FIELD_ENDIF follows only if it is 1 */
    FIELD_ENDIF,
    FIELD_WITHDRAWN /* a presence bit whose group has left the specification, so that nothing after a 1 can be read */
} field_kind_t;

/* Values that a decoder wants back from the table reader. */
typedef enum {
    TAG_NONE,
    TAG_GPRS_CLASS,
    TAG_EGPRS_CLASS,
    TAG_HIGH_MULTISLOT,
    TAG_PCH_MONITORING,
    TAG_COUNT
} field_tag_t;

typedef struct {
    field_kind_t kind;
    unsigned bits;    /* 0 for a value that the decoder works out */
    const char *key;  /* NULL for the IE's main value */
    const char *name; /* NULL for the IE's own name */
    const value_string *values;
    const char *otherwise; /* what a value outside `values` means; NULL if it is reserved */
    const true_false_string *flag;
    void (*format)(char *label, uint32_t value);
    const unit_name_string *unit;
    unsigned lowest, highest; /* if `highest` is set, a value outside them is reserved */
    bool hex;
    bool quiet;       /* left out of the IE's summary */
    bool hidden_at_0; /* still there for filters */
    field_tag_t tag;
} field_t;

#define NUMBER(width, ...)                                                                                             \
    {                                                                                                                  \
        .kind = FIELD_NUMBER, .bits = (width), .key = __VA_ARGS__                                                      \
    }
#define FLAG(...)                                                                                                      \
    {                                                                                                                  \
        .kind = FIELD_FLAG, .bits = 1, .key = __VA_ARGS__                                                              \
    }
#define STRING(...)                                                                                                    \
    {                                                                                                                  \
        .kind = FIELD_TEXT, .key = __VA_ARGS__                                                                         \
    }
#define MARK(mark, width, ...)                                                                                         \
    {                                                                                                                  \
        .kind = (mark), .bits = (width), .key = __VA_ARGS__                                                            \
    }
#define SPARE(width) MARK(FIELD_SPARE, width, "spare", "Spare", .hidden_at_0 = true)
#define IF_PRESENT MARK(FIELD_IF, 1, NULL)
#define ENDIF MARK(FIELD_ENDIF, 0, NULL)
#define END_OF_FIELDS MARK(FIELD_END, 0, NULL)

#define VALUES(...) .values = ((const value_string[]){__VA_ARGS__, {0, NULL}})
/* Not epan's own strings: on Windows the address of a DLL's data is no constant, so no static table can hold it. */
#define MEANS(set, clear) .flag = (&(const true_false_string){set, clear})
#define COUNTS(singular) .unit = (&(const unit_name_string){" " singular, " " singular "s"})

/* The most octets that any release has allowed the value of an MS Radio Access capability. */
#define LONGEST_RADIO_ACCESS 51

typedef struct decoder decoder_t;

typedef struct {
    const char *clause;
    unsigned min_length, max_length; /* of the value part */
    const field_t *fields;
    void (*decode)(decoder_t *decoder); /* NULL: read `fields` in order */
    unsigned first_bit;                 /* 4 for a value in the low half of its octet */
    bool floating;                      /* fields have no fixed place in their octets */
    bool checks;                        /* `decode` has findings of its own */
    bool capability;                    /* later releases keep assigning its reserved values */
} coding_t;

typedef struct {
    const char *key, *name;
    const coding_t *coding;
} element_t;

extern const element_t elements[IE_DECODED_COUNT];

#define ELEMENT(id, key, coding, name) extern const coding_t coding##_coding;
#include "ie/elements.def"
#undef ELEMENT

/* What registration gave one IE. */
typedef struct {
    int item, subtree;
    int *fields; /* parallel to the coding's table */
    uint8_t *shifts;
    bool can_be_wrong; /* beyond its length; if not, checking skips its value */
} element_ids_t;

extern element_ids_t element_ids[IE_DECODED_COUNT];
extern int ett_element_group;

void elements_register(void);

static inline const char *field_name(const element_t *element, const field_t *field)
{
    return field->name ? field->name : element->name;
}
