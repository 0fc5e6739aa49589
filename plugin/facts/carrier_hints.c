#include "facts/capture.h"

const carrier_hint_t carrier_hints[] = {
    {{"llcgprs", "bssgp", "gprs-ns"}, "The capture has Gb, with only user data and the link's own messages."},
    {{"ranap", "rua"},
     "The capture has RANAP, with no message of the packet domain. It may be Iu-CS, and GMM is on Iu-PS."},
    {{"s1ap", "ngap"}, "The capture has the signalling of LTE or 5G, where an MS makes no routing area update."},
    {{"rrc", "gsm_a.ccch", "gsm_a.dtap", "nas-eps"},
     "The capture has other messages of the radio or of NAS. Have the modem log GPRS NAS too."},
    {{"gtp", "gtpv2", "diameter", "tcap", "gsup"},
     "The capture has links of the core network, which carry none. Capture on Gb or Iu too, and give both files with "
     "--merge."},
    {{"sccp", "sua"},
     "The capture has SCCP whose user Wireshark does not know. If that is RANAP, name it in Wireshark's table "
     "\"SCCP users\", or add: -o sccp.default_payload:ranap"},
    {{"mtp3", "m3ua"},
     "The capture has MTP3 with no SCCP that can be read. If its point codes are not ITU's, add: "
     "-o mtp3.standard:ANSI, chinese-itu or japan"},
    {{"sscop"}, "The capture has SSCOP. If it is Iu on ATM, add: -o sscop.payload:SSCF-NNI"},
    {{"atm"},
     "The capture has ATM with no signalling AAL that Wireshark knows of. Have the probe mark Iu's circuit as "
     "signalling."},
    {{"fr"}, "The capture has Frame Relay. If it is Gb, add: -o 'fr.encap:GPRS Network Service'"},
    {{"k12"},
     "The capture is a K12 trace. Give each of its stack files a dissector, in Wireshark's table \"K12 protocols\"."},
    {{"dct2000"},
     "The capture is a DCT2000 trace. Of its own protocols, those named ranap, bssgp, llcgprs and gsm_a_dtap are "
     "read."},
    {{"gsmtap"},
     "The capture has GSMTAP with no GPRS in it. Have the logger write NAS, RRC, LLC or the packet channels."},
    {{"exported_pdu"},
     "The capture has exported PDUs of other protocols. GMM is read from RANAP, BSSGP, LLC and gsm_a_dtap."},
    {{"sctp"},
     "The capture has SCTP with no Iu that Wireshark knows of. For M3UA on another port, add: -d sctp.port==PORT,m3ua"},
    {{NULL}, NULL},
};
