/* A libFuzzer harness for the message and IE layer alone: splitting, checking, values and the IEs' tree.
 *
 * An input is one octet of settings and then the message. The setting's bits: 0-1 how far the length is trusted,
 * 2 a snap length, 3 Iu.
 */
#include "message/nas.h"
#include "start.h"
#include "view/message_tree.h"

#include <epan/disabled_protos.h>
#include <wiretap/wtap.h>

#define SNAPPED_OCTETS 3
/* A tree with labels takes ten times as long as all the rest, so the decoders get a hidden one but for these inputs. */
#define ONE_LABELLED_IN 16

static epan_dissect_t *hidden, *labelled;

static void show(epan_dissect_t *dissection, const nas_message_t *nas, length_trust_t trust, access_t access)
{
    const event_t event = {.type = (uint8_t)nas->type, .access = access, .trust = trust, .direct = true};
    message_tree_add(&dissection->pi, dissection->tree, &event, NULL, nas->tvb);
    inspect_tree(dissection->tree);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static frame_data frame;
    static wtap_rec record;
    if (size == 0)
        return 0;
    unsigned length = (unsigned)size - 1;
    length_trust_t trust = (data[0] & 3) % (LENGTH_LOGGED + 1);
    epan_dissect_t *dissection = digest_add(DIGEST_START, data, size) % ONE_LABELLED_IN ? hidden : labelled;
    tvbuff_t *tvb = tvb_new_real_data(data + 1, length, (int)length + (data[0] & 4 ? SNAPPED_OCTETS : 0));
    dissection->pi.fd = &frame;
    dissection->pi.rec = &record;
    dissection->pi.layers = wmem_list_new(dissection->pi.pool);
    dissection->tvb = tvb;

    /* Nothing here catches an exception, so one is a crash. */
    nas_message_t nas;
    if (nas_read(&nas, dissection->pi.pool, tvb, trust, UPLINK) && nas.kind == NAS_GMM && is_rau(nas.type))
        show(dissection, &nas, trust, data[0] & 8 ? ACCESS_IU : ACCESS_GB);
    epan_dissect_reset(dissection);
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is libFuzzer's
int LLVMFuzzerInitialize(int *count G_GNUC_UNUSED, char ***arguments)
{
    start_epan((*arguments)[0]);
    /* The containers' decoders are Wireshark's. */
    proto_disable_proto_by_name("rrc");
    proto_disable_proto_by_name("lte_rrc");
    epan_t *session = start_session();
    hidden = epan_dissect_new(session, true, false);
    labelled = epan_dissect_new(session, true, true);
    return 0;
}
