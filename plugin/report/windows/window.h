/* The windows of the failures by root cause, and of the incidents. */
#pragma once

void windows_register(void);
