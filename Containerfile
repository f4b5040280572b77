# stf for macOS and Windows, or any system with Docker or Podman. docs/installing.md tells how to use it.
# The kernel's compiler must target x86, so on an ARM Mac this image runs under emulation.
FROM --platform=linux/amd64 docker.io/library/node:20-bookworm-slim

RUN apt-get update && apt-get install --yes --no-install-recommends \
      bc binutils bison bzip2 ca-certificates flex gcc gdb git libc6-dev linux-source-6.1 make perl qemu-system-x86 xz-utils

COPY . /opt/stf
RUN node /opt/stf/bin/stf.js --version && ln -s /opt/stf/bin/stf.js /usr/local/bin/stf

# A volume, since a kernel's tree has names that differ only in case, which macOS and Windows folders cannot hold.
ENV STF_WORK=/cache
VOLUME /cache
WORKDIR /files
ENTRYPOINT ["stf"]
CMD ["test"]
