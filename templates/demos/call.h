#undef __NR_{{name}}
#define __NR_{{name}} {{number}}
#define {{name}}({{parameters}}) \
	syscall({{arguments}})
