"""What Wireshark's programs say on standard error, in one line and in terms of the user's arguments."""
import re


def explain(name: str, message: str) -> str:
    # Wireshark 4.6 says these of a pipe whose start it does not know.
    if re.search("cut short in the middle of a packet or other data|could not be opened: Success", message):
        return f"{name}: not a capture file that Wireshark can read, or cut short in its header"
    if "cut short" in message:
        return f"{name}: the file is cut short; what was read before the cut is reported"
    if re.search("can't be (written|saved)", message):
        return f"{name}: pcapng cannot hold its frames, so it can only be read by itself, and not extracted from"
    if "isn't a capture file" in message:
        return f"{name}: not a capture file that Wireshark can read"
    message = re.sub(r"\b(tshark|editcap|dumpcap): ", "", message).replace("The standard input ", "it ")
    return f"{name}: " + " ".join(message.split())


def wrong_option(message: str) -> str | None:
    """tshark follows its complaint about -d with a list of every protocol."""
    rule = re.search(r"^tshark: (.*(?:layer type|[Pp]rotocol .* isn't valid|Unknown protocol|selector|\"layer_type|\"<layer).*)",
                     message, re.MULTILINE)
    if rule:
        return f"-d: {rule[1].rstrip('.')}"
    preference = re.search(r"^tshark: (.*-o flag.*)", message, re.MULTILINE)
    if preference:
        return preference[1]
    display_filter = re.search(r"-z gmm_rau,\w+: (.*)", message)
    return f"-Y: {display_filter[1]}" if display_filter else None
