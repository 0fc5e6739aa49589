#include "spec/troubles.h"

const char *trouble_text(trouble_t trouble)
{
    static const char *const texts[TROUBLE_COUNT] = {
        [TROUBLE_NONE] = "",
        [TROUBLE_UNAVAILABLE] = "is unavailable (DUNA)",
        [TROUBLE_CONGESTED] = "is congested (SCON or SSC)",
        [TROUBLE_PROHIBITED] = "is unavailable (SCCP subsystem prohibited)",
        [TROUBLE_ABORT] = "has lost its SCTP association",
        [TROUBLE_DISCONNECT] = "is disconnected on Diameter",
        [TROUBLE_NO_ECHO] = "answers no GTP Echo Request",
        [TROUBLE_RESTART] = "has restarted, as its GTP restart counter shows",
        [TROUBLE_RANAP_RESET] = "sends a RANAP Reset",
        [TROUBLE_RESET_RESOURCE] = "resets connections with RANAP Reset Resource",
        [TROUBLE_ERROR_INDICATION] = "answers with a RANAP Error Indication",
        [TROUBLE_OVERLOAD] = "reports an overload",
        [TROUBLE_BVC_RESET] = "resets the BVC",
        [TROUBLE_BVC_BLOCK] = "blocks the cell's BVC",
        [TROUBLE_BSSGP_STATUS] = "refuses the frames with a BSSGP STATUS",
        [TROUBLE_NS_RESET] = "resets the NS-VC",
        [TROUBLE_NS_BLOCK] = "blocks the NS-VC",
        [TROUBLE_NS_STATUS] = "refuses the frames with an NS-STATUS",
    };
    return texts[trouble];
}
