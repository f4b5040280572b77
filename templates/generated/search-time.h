	s64 alive = task->elapsed, ended = STF_POLICY_NEVER;

	if (stf_policy_verdict(task) != STF_VERDICT_ALIVE)
		return alive;
	/* The generator has proved that an end which comes with time stays. */
	while (ended - alive > 1) {
		task->elapsed = (alive + ended) >> 1;
		if (stf_policy_verdict(task) == STF_VERDICT_ALIVE)
			alive = task->elapsed;
		else
			ended = task->elapsed;
	}
	return ended;
