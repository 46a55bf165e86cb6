#!/bin/sh
# Puts the JDK's collectors before gcref. A JVM cannot change its collector, so this gives the handshake, reads which one
# the first heap wants, and then starts the JVM. The argument names a fault, for the wrong adapters.
set -eu
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

collectors="serial parallel g1"
for flag in ZGC:z ShenandoahGC:shenandoah; do
  if "$java" "-XX:+Use${flag%:*}" -Xshare:off -Xint --version >/dev/null 2>&1; then
    collectors="$collectors ${flag#*:}"
  fi
done

cat <<END
gcref-protocol 2
name hotspot
retention precise
guarantees weak-cleared-first
supports minor threads weak soft phantom finalisers draining copying cas hashes repeat digest reopening-unchanged
threshold card 512
threshold humongous 524288
lag 1
effort 40
option collector $collectors
ready
END

read -r open || exit 0
case ${open##*=} in
  serial) flags="-XX:+UseSerialGC -Xmn4m -XX:MarkSweepAlwaysCompactCount=1" ;;
  parallel) flags="-XX:+UseParallelGC -Xmn4m -XX:ParallelGCThreads=2" ;;
  g1) flags="-XX:+UseG1GC -Xmn4m -XX:G1HeapRegionSize=1m -XX:ParallelGCThreads=2" ;;
  z) flags="-XX:+UseZGC" ;;
  *) flags="-XX:+UseShenandoahGC" ;;
esac
# shellcheck disable=SC2086 # It is a list of words.
exec "$java" $flags -Xms32m -Xmx1g -XX:TieredStopAtLevel=1 -XX:+DisplayVMOutputToStderr -Xlog:disable \
  -XX:+SuppressFatalErrorMessage -XX:-CreateCoredumpOnCrash "-Dfault=${1:-}" \
  -cp "$(dirname "$0")/classes" hotspot.Adapter "$open"
