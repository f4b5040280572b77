__attribute__((weak)) long {{name}}({{parameters}})
{
	return syscall({{arguments}});
}
