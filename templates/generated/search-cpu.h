	s64 alive = 0, ended = 1LL << 31;

	/* The generator has proved that an end which comes with CPU time stays. */
	while (ended - alive > 1) {
		stf_policy_use(task, (alive + ended) >> 1);
		if (stf_policy_verdict(task) == STF_VERDICT_ALIVE)
			alive = task->used;
		else
			ended = task->used;
	}
	return ended;
