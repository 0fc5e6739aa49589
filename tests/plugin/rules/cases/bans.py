"""A Request against what a cause has forbidden."""
from builder import GUTI, RA1, RA2, RA3, Gb, Iu, gmm
from builder.gmm import COMBINED
from samples import attached

from .common import case


def forbidden_case(severity, cause, carrier=Iu, wait=100, says="", **asking):
    """RA1 and RA2 share a location area. An Iu connection that ends in order shows that the MS had the Reject."""
    @case("forbidden_area", severity, says)
    def scenario(wrong):
        ms = attached(carrier)
        ms.request(**asking)
        ms.reject(cause)
        if carrier is Iu:
            ms.release()
        return ms, ms.move(RA1 if wrong else RA3, after=wait).request(**asking)


forbidden_case("warning", 13)
forbidden_case("warning", 15, extra="e0")
forbidden_case("note", 15)  # an MS of R99 does not know the cause
forbidden_case("note", 13, Gb, 10, "unless it missed the Reject")


@case("forbidden_area", "warning")
def attach_may_follow_a_power_cycle(wrong):
    ms = attached(Iu)
    ms.request()
    ms.reject(13)
    ms.release()
    ms.move(RA3)
    if wrong:
        ms.update()
    else:
        ms.attach()
    ms.release()
    return ms, ms.move(RA2).request()


def return_case(severity, away_after, from_lte=False):
    """The MS updates elsewhere, so long after the Reject, and comes back."""
    @case("forbidden_area", severity)
    def scenario(wrong):
        ms = attached(Iu)
        ms.request()
        ms.reject(13)
        ms.release()
        ms.move(RA3, after=away_after).update().release()
        ms.move(RA2 if wrong else RA3, after=300)
        return ms, ms.come_from_lte(GUTI) if from_lte else ms.request()


return_case("warning", 3)
return_case("note", 13)  # T3311 has not shown yet whether it had the Reject
return_case("note", 3, from_lte=True)


@case("update_type_wrong", "note", "invalid for non-GPRS")
def combined_after_imsi_unknown(wrong):
    ms = attached()
    ms.update(COMBINED, cause=2)
    return ms, ms.move(RA3).request(gmm.COMBINED_ATTACH if wrong else gmm.RA)


def attach_after(ms, cause, identity, cell=RA2, after=2, **values):
    ms.request()
    ms.reject(cause)
    ms.move(cell, after).begin()
    return ms, ms.up(gmm.attach_request(gmm.tmsi(ms.ptmsi) if identity == "P-TMSI" else gmm.imsi(ms.imsi), **values))


def kept_identity_case(severity, faulty, right):
    @case("identity_kept", severity)
    def scenario(wrong):
        return attach_after(attached(), *(faulty if wrong else right))


kept_identity_case("warning", (9, "P-TMSI"), (9, "IMSI"))
kept_identity_case("warning", (9, "P-TMSI"), (10, "P-TMSI"))
kept_identity_case("note", (9, "P-TMSI", RA2, 40), (17, "P-TMSI", RA2, 40))


def barred_case(faulty, right, **emergency):
    @case("attach_while_barred", "note")
    def scenario(wrong):
        cause, cell = faulty if wrong else right
        return attach_after(attached(), cause, "IMSI", cell, **({} if wrong else emergency))


barred_case((7, RA3), (9, RA3))
barred_case((12, RA1), (12, RA3))
barred_case((11, RA3), (11, RA3), kind=4)
