/* The differences between Wireshark 4.0 to 4.6, and between systems. Every file that uses epan includes this first. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include <wireshark.h>
#include <ws_version.h>

#include <epan/packet.h>
#include <epan/tfs.h>
#include <epan/unit_strings.h>

#define WIRESHARK_SINCE(minor) (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= 400 + (minor))

#if WIRESHARK_SINCE(2)
typedef bool callback_bool;
#define FIELD_VALUE(info) ((info)->value)
#define field_bytes fvalue_get_bytes_data
#define field_bytes_length fvalue_get_bytes_size
#define CONVERSATION_FILTER_PARAMETERS packet_info *pinfo, void *user_data G_GNUC_UNUSED
#define add_conversation_filter(proto, name, valid, build) register_conversation_filter(proto, name, valid, build, NULL)
#else
typedef gboolean callback_bool;
#define FIELD_VALUE(info) (&(info)->value)
#define field_bytes fvalue_get_bytes
#define field_bytes_length(fvalue) ((fvalue)->value.bytes->len)
#define CONVERSATION_FILTER_PARAMETERS packet_info *pinfo
#define add_conversation_filter register_conversation_filter
#endif

#if WIRESHARK_SINCE(4)
#include <wsutil/plugins.h>
#define PLUGIN_DESCRIPTION (WS_PLUGIN_DESC_DISSECTOR | WS_PLUGIN_DESC_TAP_LISTENER)
typedef bool epan_bool;
#else
#define tvb_get_uint8 tvb_get_guint8
#define uint32_to_str_buf guint32_to_str_buf
#define uint64_to_str_buf guint64_to_str_buf
typedef gboolean epan_bool;
#endif

#if WIRESHARK_SINCE(6)
typedef bool stat_init_result;
#define STAT_INIT_RETURN(succeeded) return (succeeded)
#else
typedef void stat_init_result;
/* Before 4.6 a -z option can fail only by ending the program, as Wireshark's own do. */
#define STAT_INIT_RETURN(succeeded) ((succeeded) ? (void)0 : exit(1))
#endif

/* What to print for CR LF. On Windows the C library puts a CR before each LF. */
#ifdef _WIN32
#define CRLF "\n"
#else
#define CRLF "\r\n"
#endif

/* Whether an invisible tree keeps the protocols at its top level even if nobody wants them. */
#define TOP_LEVEL_ITEMS_ARE_ALWAYS_KEPT (!WIRESHARK_SINCE(2))

/* What an hf or ett index holds before registration. */
#define UNREGISTERED (WIRESHARK_SINCE(4) ? 0 : -1)

/* The fields of NAS-EPS were renamed after their protocol. */
#if WIRESHARK_VERSION_MAJOR == 4 && WIRESHARK_VERSION_MINOR < 2
#define EPS_FIELD(name) "nas_eps." name
#else
#define EPS_FIELD(name) "nas-eps." name
#endif

static inline void add_dependency(packet_info *pinfo, uint32_t frame)
{
#if WIRESHARK_SINCE(2)
    mark_frame_as_depended_upon(pinfo->fd, frame);
#else
    mark_frame_as_depended_upon(pinfo, frame);
#endif
}

/* Calls `visit` with the number of each frame that this one is reassembled from. */
static inline void for_each_dependency(const packet_info *pinfo, GFunc visit, void *context)
{
#if WIRESHARK_SINCE(2)
    GList *frames = pinfo->fd->dependent_frames ? g_hash_table_get_keys(pinfo->fd->dependent_frames) : NULL;
    g_list_foreach(frames, visit, context);
    g_list_free(frames);
#else
    g_slist_foreach(pinfo->dependent_frames, visit, context);
#endif
}
