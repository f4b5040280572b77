
SYSCALL_DEFINE0({{entry}})
{
	stf_sign("{{name}}");
	return stf_compute(stf_result_{{name}});
}
