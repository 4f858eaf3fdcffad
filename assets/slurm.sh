#!/bin/sh
# One share of an experiment for each task of a job array that counts from 1:
#   sbatch --array=1-8 slurm.sh PRESET DIR
#SBATCH --job-name=phibench
exec phibench run "$1" --out "$2/$SLURM_ARRAY_TASK_ID" --resume --jobs "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
