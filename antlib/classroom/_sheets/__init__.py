"""One module a lesson, `sheet_NN`, whose `TASKS` lists its tasks in order."""
