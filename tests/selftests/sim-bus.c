// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The simulator itself, without our driver: it must be as strict about the buses
 * as the chips are, and its faults and counters must do what the other tests
 * take for granted.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

#include "kselftest_harness.h"
#include "sim.h"

#define BYTES(...)	((uint8_t[]){ __VA_ARGS__ })
#define PUT(fd, ...)	put(fd, BYTES(__VA_ARGS__), sizeof(BYTES(__VA_ARGS__)))
#define SEND(fd, ...)	pwrite(fd, BYTES(__VA_ARGS__), sizeof(BYTES(__VA_ARGS__)), 0)

static int open_bus(struct sim *sim)
{
	sim_set(sim, "client", "0");
	sim_set(sim, "registers", "nac=0x1000 volt=0x0ed8");
	sim_plug(sim);
	return sim_open_i2c(sim);
}

static int put(int fd, const uint8_t *bytes, size_t length)
{
	return write(fd, bytes, length) < 0 ? -errno : 0;
}

/* Up to four bytes in one transfer, the first of them lowest; or a negative errno. */
static int64_t get(int fd, uint8_t address, uint16_t length)
{
	uint8_t in[4] = {};
	struct i2c_msg msgs[] = { { 0x55, 0, 1, &address }, { 0x55, I2C_M_RD, length, in } };

	if (ioctl(fd, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){ msgs, 2 }) < 0)
		return -errno;
	return in[0] | in[1] << 8 | in[2] << 16 | (int64_t)in[3] << 24;
}

static int quick_read(int fd)
{
	uint8_t value;

	return read(fd, &value, 1) < 0 ? -errno : value;
}

static int smbus_read(int fd, uint32_t protocol)
{
	union i2c_smbus_data data = { .block = { 2 } };
	struct i2c_smbus_ioctl_data call = { I2C_SMBUS_READ, 0x08, protocol, &data };

	return ioctl(fd, I2C_SMBUS, &call) ? -errno : 0;
}

TEST(only_five_addresses_take_a_write)
{
	SIM(sim, "bq27210");
	int fd = open_bus(sim);

	for (int address = 0; address < 0x80; address++)
		EXPECT_EQ(address < 4 || address == 0x6e ? 0 : -EREMOTEIO,
			  PUT(fd, address, 0));
	EXPECT_EQ(123, sim_get(sim, "protocol_errors"));
	EXPECT_EQ(0x1000, get(fd, 0x0c, 2));
	close(fd);
}

TEST(boundary_cases_of_the_datasheet)
{
	SIM(sim, "bq27210");
	int fd = open_bus(sim);

	EXPECT_EQ(-EREMOTEIO, get(fd, 0x80, 1));
	EXPECT_EQ(-EREMOTEIO, PUT(fd, 0x02, 0x34, 0x12));
	EXPECT_EQ(0x0034, get(fd, 0x02, 2));
	EXPECT_EQ(0x40002e4c, get(fd, 0x7e, 4));
	EXPECT_EQ(2, sim_get(sim, "protocol_errors"));

	ASSERT_EQ(0, ioctl(fd, I2C_SLAVE, 0x54));
	EXPECT_EQ(-ENXIO, quick_read(fd));
	close(fd);
}

TEST(an_even_read_moves_the_pointer_by_two)
{
	SIM(sim, "bq27210");
	int fd = open_bus(sim);

	EXPECT_EQ(0x28, get(fd, 0x76, 1));
	EXPECT_EQ(0xc3, quick_read(fd));
	EXPECT_EQ(0x77, get(fd, 0x77, 1));
	EXPECT_EQ(0xc3, quick_read(fd));
	close(fd);
}

TEST(two_byte_reads_tear_and_a_word_read_does_not)
{
	SIM(sim, "bq27210");
	int fd = open_bus(sim);

	sim_fault(sim, "change reg=nac count=1 nac=0x0fff");
	EXPECT_EQ(0x00, get(fd, 0x0c, 1));
	EXPECT_EQ(0x0f, get(fd, 0x0d, 1));
	sim_fault(sim, "change reg=nac count=1 nac=0x1000 lmd=0x2000");
	EXPECT_EQ(0x20000fff, get(fd, 0x0c, 4));
	close(fd);
}

TEST(other_traffic_moves_the_pointer)
{
	SIM(sim, "bq27210");
	int fd = open_bus(sim);

	sim_fault(sim, "pointer seed=1");
	EXPECT_EQ(0, PUT(fd, 0x78));
	EXPECT_NE(0xc3, quick_read(fd));
	EXPECT_EQ(0xc3, get(fd, 0x78, 1));
	close(fd);
}

TEST(limited_adapters_refuse_the_rest)
{
	static const char *const adapters[] = { "smbus-byte", "smbus", "smbus-block", "i2c" };

	for (int i = 0; i < 4; i++) {
		SIM(sim, "bq27210");
		int fd;

		sim_set(sim, "adapter", "%s", adapters[i]);
		sim_set(sim, "max_read_len", "3");
		fd = open_bus(sim);
		EXPECT_EQ(0, smbus_read(fd, I2C_SMBUS_BYTE_DATA));
		EXPECT_EQ(i < 1 ? -EOPNOTSUPP : 0, smbus_read(fd, I2C_SMBUS_WORD_DATA));
		EXPECT_EQ(i < 2 ? -EOPNOTSUPP : 0, smbus_read(fd, I2C_SMBUS_I2C_BLOCK_DATA));
		EXPECT_EQ(i < 3 ? -EOPNOTSUPP : 0x0ed8, get(fd, 0x08, 2));
		EXPECT_EQ(-EOPNOTSUPP, get(fd, 0x08, 4));
		close(fd);
	}
}

TEST(counters)
{
	SIM(sim, "bq27210");
	int fd = open_bus(sim);

	/* Five bytes, two starts and a stop; then three bytes, a start and a stop */
	get(fd, 0x02, 2);
	PUT(fd, 0x02, 1);
	EXPECT_EQ(2, sim_get(sim, "transfers"));
	EXPECT_EQ(48 + 29, sim_get(sim, "bits"));
	EXPECT_EQ(1, sim_get(sim, "writes"));
	EXPECT_EQ(0, strncmp("0 0 1 1 0 ", sim_get_str(sim, "reads"), 10));
	sim_clear_counters(sim);
	EXPECT_EQ(0, sim_get(sim, "bits"));
	close(fd);
}

TEST(a_command_runs_in_real_time)
{
	SIM(sim, "bq27210");
	int fd = open_bus(sim);

	sim_set(sim, "command_delay_ms", "1000");
	PUT(fd, 0x01, 0x50);
	PUT(fd, 0x00, 0xa9);
	EXPECT_EQ(0x50a9, get(fd, 0x00, 2));
	sleep_ms(1100);
	EXPECT_EQ(0x4000, get(fd, 0x00, 2));
	EXPECT_STREQ("done", sim_get_str(sim, "commands"));
	EXPECT_EQ(0, sim_get(sim, "time_ms"));
	close(fd);
}

TEST(faults_on_reads)
{
	SIM(sim, "bq27210");
	int fd = open_bus(sim);

	sim_fault(sim, "error errno=EBUSY skip=1 count=1");
	EXPECT_EQ(0x0ed8, get(fd, 0x08, 2));
	EXPECT_EQ(-EBUSY, get(fd, 0x08, 2));
	sim_fault(sim, "ones reg=0x09 count=1");
	EXPECT_EQ(0xffd8, get(fd, 0x08, 2));
	sim_fault(sim, "zeros reg=volt count=1");
	EXPECT_EQ(0, get(fd, 0x08, 2));
	sim_fault(sim, "flip mask=0x80 count=1");
	EXPECT_EQ(0x8e58, get(fd, 0x08, 2));
	sim_fault(sim, "junk count=1");
	EXPECT_NE(0x0ed8, get(fd, 0x08, 2));
	EXPECT_EQ(0x0ed8, get(fd, 0x08, 2));
	EXPECT_EQ(5, sim_get(sim, "fault_hits"));

	sim_event(sim, "remove");
	EXPECT_EQ(-ENXIO, get(fd, 0x08, 2));
	close(fd);
}

TEST(faults_on_writes)
{
	SIM(sim, "bq27210");
	int fd = open_bus(sim);

	sim_fault(sim, "error dir=write count=1");
	EXPECT_EQ(-EIO, PUT(fd, 0x02, 1));
	sim_fault(sim, "drop count=1");
	EXPECT_EQ(0, PUT(fd, 0x02, 2));
	EXPECT_EQ(0, sim_reg(sim, "ar"));
	sim_fault(sim, "error-after count=1");
	EXPECT_EQ(-EIO, PUT(fd, 0x02, 3));
	EXPECT_EQ(3, sim_reg(sim, "ar"));
	sim_fault(sim, "power-loss count=1");
	EXPECT_EQ(0, PUT(fd, 0x02, 4));
	EXPECT_EQ(0, sim_reg(sim, "nac"));
	close(fd);
}

/* The w1 core gives a slave that no driver claims a file for raw bytes. */
static int open_wire(struct sim *sim)
{
	char path[256];

	sim_plug(sim);
	snprintf(path, sizeof(path), "%s/rw", sim_dev_path(sim));
	return open(path, O_RDWR);
}

static int wire_read(int fd)
{
	uint8_t value;

	return pread(fd, &value, 1, 0) < 0 ? -errno : value;
}

TEST(hdq_wants_a_command_before_each_byte)
{
	SIM(sim, "bq27010");
	int fd = open_wire(sim);

	ASSERT_LE(0, fd);
	EXPECT_EQ(0xff, wire_read(fd));
	EXPECT_EQ(1, sim_get(sim, "protocol_errors"));

	/* A write begins with a break and with 0xcc, "skip ROM": here, a write to 0x4c. */
	EXPECT_EQ(4, SEND(fd, 0x00, 0x82, 0x34, 0x78));
	EXPECT_EQ(0xc3, wire_read(fd));
	EXPECT_EQ(0x34, sim_reg(sim, "ar"));
	EXPECT_EQ(0x40, sim_peek(sim, 0x4c));
	EXPECT_EQ(2, sim_get(sim, "protocol_errors"));
	close(fd);
}

TEST(hdq_has_no_errors_but_silence)
{
	SIM(sim, "bq27010");
	int fd = open_wire(sim);

	ASSERT_LE(0, fd);
	sim_fault(sim, "error dir=read count=1");
	EXPECT_EQ(2, SEND(fd, 0x00, 0x78));
	EXPECT_EQ(0xff, wire_read(fd));
	EXPECT_EQ(2, SEND(fd, 0x00, 0x78));
	EXPECT_EQ(0xc3, wire_read(fd));
	close(fd);
}

TEST_HARNESS_MAIN
