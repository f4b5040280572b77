
/* R and S in milliseconds, after this much CPU time since the call. */
#define DEMO_R(params, used) ({{runtime}} - (used))
#define DEMO_S(params, used) ((double)({{sum}}))
