#!/usr/bin/env bash
# A throwaway Slurm cluster for tests: two one-CPU nodes that listen on loopback only. Needs root, and Debian's
# slurmctld, slurmd, slurm-client and munge.
#
#   slurm-cluster.sh FOLDER CONTROLLER_PORT NODE_PORT NODE_PORT
#
# It prints "ready" when SLURM_CONF=FOLDER/slurm.conf works, and lives until its standard input closes, so it cannot
# outlive whoever started it. Arrays are held to four tasks, so that tests meet the limit.
set -euo pipefail
folder=$(realpath "$1") controller_port=$2 node_ports=("$3" "$4")
export SLURM_CONF=$folder/slurm.conf
daemons=()

# Slurm binds to whatever the host's name stands for.
address=$(getent -s files ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }') || true
if [[ $address != 127.* ]]; then
  echo "/etc/hosts does not map this host's name to a loopback address"
  exit 1
fi

within() {
  local tenths=$(($1 * 10))
  shift
  until "$@" >/dev/null 2>&1; do
    ((tenths-- > 0)) || return 1
    sleep 0.1
  done
}
nodes_are_idle() { [[ $(timeout 5 sinfo --noheader --states=idle --format=%D) == 2 ]]; }
queue_is_empty() { [[ -z $(timeout 5 squeue --noheader) ]]; }

daemon() {
  "${@:2}" >"$folder/$1.log" 2>&1 </dev/null &
  daemons=($! "${daemons[@]}")
}

# A job's processes would survive its node's daemon, so jobs go first, and then the daemons from last to first.
shut_down() {
  timeout 5 scancel --partition=batch 2>/dev/null && within 15 queue_is_empty || true
  for pid in "${daemons[@]}"; do
    kill "$pid" 2>/dev/null && wait "$pid" || true
  done
}

chmod a+x "$folder"
mkdir "$folder/controller"
install -m 600 <(head -c 64 /dev/urandom) "$folder/secret"
host=$(hostname -s)
{
  printf '%s\n' ClusterName=cellmatch "SlurmctldHost=$host($address)" "SlurmctldPort=$controller_port" SlurmUser=root \
    CommunicationParameters=NoInAddrAny,NoCtldInAddrAny "AuthInfo=socket=$folder/munge" "PlugStackConfig=$folder/no-plugins" \
    "StateSaveLocation=$folder/controller" "SlurmctldPidFile=$folder/controller.pid" \
    "SlurmdSpoolDir=$folder/%n" "SlurmdPidFile=$folder/%n.pid" SlurmdParameters=config_overrides \
    ProctrackType=proctrack/linuxproc SelectType=select/cons_tres SelectTypeParameters=CR_CPU MailProg=/bin/true \
    SchedulerParameters=sched_interval=1,batch_sched_delay=0 ReturnToService=2 KillWait=5 MaxArraySize=4
  for i in 0 1; do
    echo "NodeName=node$i NodeHostname=$host NodeAddr=$address Port=${node_ports[i]} CPUs=1 RealMemory=4096"
  done
  echo "PartitionName=batch Nodes=ALL Default=YES"
} >"$SLURM_CONF"

trap shut_down EXIT
daemon munged munged --foreground "--socket=$folder/munge" "--key-file=$folder/secret" "--pid-file=$folder/munged.pid" \
  "--seed-file=$folder/seed" "--origin=$address"
within 20 test -S "$folder/munge"
daemon controller slurmctld -D
daemon node0 slurmd -D -N node0
daemon node1 slurmd -D -N node1
within 60 nodes_are_idle || { tail -n 5 "$folder"/*.log; exit 1; }
echo ready
cat >/dev/null
