#!/bin/sh
# One share of an experiment for each task of a job array that counts from 1:
#   sbatch --array=1-8 slurm.sh PRESET DIR [N]
# N is the number of shares. DIR remembers it, so any of them can be submitted again, as with --array=3,5.
# A first submission of all the shares need not give it.
#SBATCH --job-name=phibench
set -eu
refuse() {
    echo "slurm.sh: $1" >&2
    exit 2
}

note="$2/.shares"
if [ -f "$note" ]; then
    shares=$(cat "$note")
    [ "${3:-$shares}" = "$shares" ] || refuse "$2 holds an experiment of $shares shares, not $3"
else
    last=${SLURM_ARRAY_TASK_MAX:-$SLURM_ARRAY_TASK_COUNT}
    [ $# -ge 3 ] || [ "$last" = "$SLURM_ARRAY_TASK_COUNT" ] || refuse "give the number of shares after DIR"
    shares=${3:-$last}
    mkdir -p "$2"
    echo "$shares" >"$note.$SLURM_ARRAY_TASK_ID"
    mv "$note.$SLURM_ARRAY_TASK_ID" "$note"
fi

exec phibench run "$1" --out "$2/$SLURM_ARRAY_TASK_ID" --resume --jobs "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$shares"
