#!/usr/bin/env bash
# A one-node Slurm cluster on loopback, for trying and testing the 'slurm' engine. It runs as the calling user.
#   scripts/local-slurm.sh install        installs Debian's packages if they are missing (needs root or sudo)
#   scripts/local-slurm.sh run COMMAND…   starts the cluster, runs the command with SLURM_CONF set, and stops it
#   scripts/local-slurm.sh start FOLDER   starts it in a new folder, and prints the value for SLURM_CONF
#   scripts/local-slurm.sh stop FOLDER
set -euo pipefail
PATH=$PATH:/usr/sbin

install() {
  command -v slurmctld slurmd sbatch munged | wc -l | grep -qx 4 && return
  local sudo=''
  [[ $EUID == 0 ]] || sudo=sudo
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    slurmctld slurmd slurm-client munge >/dev/null
}

free_port() {
  node -e "const s = net.createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })"
}

start() {
  local folder=$1
  mkdir -p "$folder"/{state,spool,munge}
  chmod 755 "$folder" "$folder"/{state,spool,munge}
  (umask 077 && head -c 1024 /dev/urandom >"$folder/munge/key")
  # MaxArraySize is small, so that a modest sweep already needs several arrays.
  cat >"$folder/slurm.conf" <<CONF
ClusterName=local
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$folder/munge/socket
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
MaxArraySize=4
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/controller.pid
SlurmdPidFile=$folder/node.pid
SlurmctldLogFile=$folder/controller.log
SlurmdLogFile=$folder/node.log
ReturnToService=2
NodeName=n1 NodeAddr=127.0.0.1 NodeHostname=localhost CPUs=$(($(nproc) > 2 ? $(nproc) : 2))
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
  export SLURM_CONF=$folder/slurm.conf
  munged --force --key-file="$folder/munge/key" --socket="$folder/munge/socket" --pid-file="$folder/munge.pid" \
    --log-file="$folder/munge/log" --seed-file="$folder/munge/seed"
  slurmctld
  slurmd -N n1
  for _ in {1..60}; do
    [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]] && return
    sleep 1
  done
  echo 'Slurm did not start:' >&2
  tail "$folder"/*.log >&2
  return 1
}

stop() {
  [[ -f $1/controller.pid ]] && SLURM_CONF=$1/slurm.conf timeout 20 scancel --partition=main || true
  for daemon in node controller munge; do
    local pid
    pid=$(cat "$1/$daemon.pid" 2>/dev/null) && kill "$pid" 2>/dev/null || continue
    for _ in {1..50}; do [[ -f $1/$daemon.pid ]] && sleep 0.1 || break; done
  done
}

case ${1:-} in
  install) install ;;
  start) start "$(realpath -m "$2")" && echo "$SLURM_CONF" ;;
  stop) stop "$(realpath -m "$2")" ;;
  run)
    scratch=$(mktemp -d)
    trap 'stop "$scratch"; rm -rf "$scratch"' EXIT
    start "$scratch"
    "${@:2}"
    ;;
  *) sed -n '2,6s/^# //p' "$0" && exit 2 ;;
esac
