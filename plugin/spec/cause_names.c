/* What each GMM cause is called (10.5.5.14). */
#include "spec/causes.h"

#define RETRY "Retry upon entry into a new cell"

// clang-format off
const value_string cause_names[] = {
    {2, "IMSI unknown in HLR"},
    {3, "Illegal MS"},
    {5, "IMEI not accepted"},
    {6, "Illegal ME"},
    {7, "GPRS services not allowed"},
    {8, "GPRS services and non-GPRS services not allowed"},
    {9, "MS identity cannot be derived by the network"},
    {10, "Implicitly detached"},
    {11, "PLMN not allowed"},
    {12, "Location Area not allowed"},
    {13, "Roaming not allowed in this location area"},
    {14, "GPRS services not allowed in this PLMN"},
    {15, "No Suitable Cells In Location Area"},
    {16, "MSC temporarily not reachable"},
    {17, "Network failure"},
    {20, "MAC failure"},
    {21, "Synch failure"},
    {22, "Congestion"},
    {23, "GSM authentication unacceptable"},
    {25, "Not authorized for this CSG"},
    {28, "SMS provided via GPRS in this routing area"},
    {40, "No PDP context activated"},
    {48, RETRY}, {49, RETRY}, {50, RETRY}, {51, RETRY}, {52, RETRY}, {53, RETRY}, {54, RETRY}, {55, RETRY},
    {56, RETRY}, {57, RETRY}, {58, RETRY}, {59, RETRY}, {60, RETRY}, {61, RETRY}, {62, RETRY}, {63, RETRY},
    {95, "Semantically incorrect message"},
    {96, "Invalid mandatory information"},
    {97, "Message type non-existent or not implemented"},
    {98, "Message type not compatible with the protocol state"},
    {99, "Information element non-existent or not implemented"},
    {100, "Conditional IE error"},
    {101, "Message not compatible with the protocol state"},
    {111, "Protocol error, unspecified"},
    {0, NULL},
};
// clang-format on

static const char *cause_name(unsigned cause)
{
    return val_to_str_const(cause, cause_names, UNASSIGNED_CAUSE);
}

label_t cause_label(unsigned cause)
{
    return label_printf("#%u %s", cause, cause_name(cause));
}

bool cause_is_assigned(unsigned cause)
{
    return try_val_to_str(cause, cause_names) != NULL;
}
