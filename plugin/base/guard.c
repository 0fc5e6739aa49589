#include "base/guard.h"

#include <epan/exceptions.h>
#include <epan/show_exception.h>

#if defined(__MINGW64__) && defined(__x86_64__)
/* With no frame in the buffer, the longjmp() of a Wireshark built by MSVC only restores the registers. It need not
 * agree with GCC on how to unwind, and nothing here is cleaned up by unwinding. */
#undef setjmp
#define setjmp(buffer) _setjmp((buffer), NULL)
#endif

void call_guarded(dissector_handle_t handle, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    const char *protocol = pinfo->current_proto;
    TRY
    {
        call_dissector(handle, tvb, pinfo, tree);
    }
    CATCH_BOUNDS_AND_DISSECTOR_ERRORS
    {
        show_exception(tvb, pinfo, tree, EXCEPT_CODE, GET_MESSAGE);
    }
    ENDTRY;
    pinfo->current_proto = protocol;
}
