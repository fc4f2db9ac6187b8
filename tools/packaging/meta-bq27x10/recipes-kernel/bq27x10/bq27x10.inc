# SPDX-License-Identifier: GPL-2.0-or-later

LICENSE = "GPL-2.0-or-later"
LIC_FILES_CHKSUM = "file://LICENSE;md5=e874bc2cb62f821cf177f8b285374142"

SRC_URI = "git://${BQ27X10_CHECKOUT};protocol=file;branch=${BQ27X10_BRANCH}"
BQ27X10_BRANCH ?= "main"
SRCREV ?= "${AUTOREV}"
S = "${WORKDIR}/git"
