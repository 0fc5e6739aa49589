/* Wireshark's statistics tree and response time table. */
#pragma once

void statistics_register(void);
