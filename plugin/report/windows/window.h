/* The failures by root cause, in Wireshark's generic window for tables. */
#pragma once

void window_register(void);
