/* Turns the IE descriptions into Wireshark fields. */
#include "ie/element.h"

const element_t elements[IE_DECODED_COUNT] = {
#define ELEMENT(id, key, coding, name) {key, name, &coding##_coding},
#include "ie/elements.def"
#undef ELEMENT
};

element_ids_t element_ids[IE_DECODED_COUNT];
int ett_element_group = UNREGISTERED;

/* A name for every value that the field can hold, so that Wireshark never says "Unknown". */
static const value_string *all_values(const field_t *field)
{
    unsigned count = 1U << field->bits;
    value_string *all = wmem_alloc0_array(wmem_epan_scope(), value_string, count + 1);
    for (unsigned value = 0; value < count; value++)
        all[value] = (value_string){
            value, val_to_str_const(value, field->values, field->otherwise ? field->otherwise : "Reserved")};
    return all;
}

static void describe_number(header_field_info *info, const field_t *field)
{
    static const enum ftenum by_octets[] = {FT_UINT32, FT_UINT8, FT_UINT16, FT_UINT24, FT_UINT32};
    info->type = by_octets[(field->bits + 7) / 8];
    info->display = field->hex ? BASE_HEX : BASE_DEC;
    if (field->values) {
        info->strings = all_values(field);
    } else if (field->format) {
        info->display = BASE_CUSTOM;
        info->strings = CF_FUNC(field->format);
    } else if (field->unit) {
        info->display |= BASE_UNIT_STRING;
        info->strings = field->unit;
    }
}

static void register_field(int *id, const char *name, const char *filter, const field_t *field, uint64_t mask)
{
    hf_register_info *entry = wmem_new(wmem_epan_scope(), hf_register_info);
    *entry = (hf_register_info){id, {name, filter, FT_NONE, BASE_NONE, NULL, mask, NULL, HFILL}};
    if (field && field->kind == FIELD_TEXT) {
        entry->hfinfo.type = FT_STRING;
    } else if (field && field->kind == FIELD_FLAG) {
        entry->hfinfo.type = FT_BOOLEAN;
        entry->hfinfo.display = mask ? 8 : BASE_NONE;
        entry->hfinfo.strings = field->flag ? field->flag : &tfs_yes_no;
    } else if (field) {
        describe_number(&entry->hfinfo, field);
    }
    *id = UNREGISTERED;
    proto_register_field_array(proto_gmm_rau, entry, 1);
}

static void register_element(const element_t *element, element_ids_t *ids)
{
    wmem_allocator_t *scope = wmem_epan_scope();
    const coding_t *coding = element->coding;
    size_t count = 0;
    while (coding->fields[count].kind != FIELD_END)
        count++;
    ids->fields = wmem_alloc0_array(scope, int, count + 1);
    ids->shifts = wmem_alloc0_array(scope, uint8_t, count + 1);
    register_field(&ids->item, element->name, wmem_strdup_printf(scope, "gmm_rau.ie.%s", element->key), NULL, 0);

    ids->can_be_wrong = coding->checks;
    unsigned bit = coding->first_bit;
    for (size_t i = 0; i < count; bit += coding->fields[i++].bits) {
        const field_t *field = &coding->fields[i];
        if (field->kind == FIELD_IF || field->kind == FIELD_ENDIF)
            continue;
        ids->can_be_wrong |= field->highest || (field->values && !field->otherwise);
        uint64_t mask = 0;
        if (!coding->floating && field->bits > 0 && field->bits < 8 && bit % 8 + field->bits <= 8) {
            ids->shifts[i] = (uint8_t)(8 - bit % 8 - field->bits);
            mask = ((UINT64_C(1) << field->bits) - 1) << ids->shifts[i];
        }
        const char *filter = wmem_strdup_printf(scope, "gmm_rau.%s%s%s", element->key, field->key ? "." : "",
                                                field->key ? field->key : "");
        register_field(&ids->fields[i], field_name(element, field), filter, field, mask);
    }

    int *subtree = &ids->subtree;
    *subtree = UNREGISTERED;
    proto_register_subtree_array(&subtree, 1);
}

void elements_register(void)
{
    int *group = &ett_element_group;
    proto_register_subtree_array(&group, 1);
    for (size_t i = 0; i < IE_DECODED_COUNT; i++)
        register_element(&elements[i], &element_ids[i]);
}
