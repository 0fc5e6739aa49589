#include "report/counts/odds.h"

#include <math.h>

double odds_against_rate(trials_t trials, double rate)
{
    double own = failure_rate(trials);
    return (trials.failed > 0 ? trials.failed * log(own / rate) : 0) +
           (trials.passed > 0 ? trials.passed * log((1 - own) / (1 - rate)) : 0);
}

double odds_against_one_rate(trials_t one, trials_t other)
{
    double rate = failure_rate(trials_sum(one, other));
    return odds_against_rate(one, rate) + odds_against_rate(other, rate);
}

label_t rate_label(double rate)
{
    long percent = lround(100 * rate);
    return percent == 0 && rate > 0 ? label_copy("under 1 %") : label_printf("%ld %%", percent);
}
