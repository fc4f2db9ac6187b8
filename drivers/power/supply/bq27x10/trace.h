/* SPDX-License-Identifier: GPL-2.0-or-later */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM bq27x10

#if !defined(BQ27X10_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define BQ27X10_TRACE_H

#include <linux/tracepoint.h>

#include "state.h"

TRACE_EVENT(bq27x10_snapshot,
	    TP_PROTO(const char *name, const struct bq27x10_regs *regs, int err),
	    TP_ARGS(name, regs, err),
	    TP_STRUCT__entry(__array(char, name, BQ27X10_NAME_SIZE)
			     __field(int, err)
			     __field(u8, mode)
			     __field(u8, flags)
			     __field(u16, volt)
			     __field(u16, temp)
			     __field(u16, ai)
			     __field(u16, nac)
			     __field(u16, cac)
			     __field(u16, lmd)),
	    TP_fast_assign(memcpy(__entry->name, name, BQ27X10_NAME_SIZE);
			   __entry->err = err;
			   __entry->mode = regs->val[BQ27X10_MODE];
			   __entry->flags = regs->val[BQ27X10_FLAGS];
			   __entry->volt = regs->val[BQ27X10_VOLT];
			   __entry->temp = regs->val[BQ27X10_TEMP];
			   __entry->ai = regs->val[BQ27X10_AI];
			   __entry->nac = regs->val[BQ27X10_NAC];
			   __entry->cac = regs->val[BQ27X10_CAC];
			   __entry->lmd = regs->val[BQ27X10_LMD];),
	    TP_printk("%s err=%d mode=0x%02x flags=0x%02x volt=%u temp=%u ai=%u nac=%u cac=%u lmd=%u",
		      __entry->name, __entry->err, __entry->mode, __entry->flags, __entry->volt,
		      __entry->temp, __entry->ai, __entry->nac, __entry->cac, __entry->lmd));

TRACE_EVENT(bq27x10_command,
	    TP_PROTO(const char *name, u8 key, u8 bit, u16 operand, int err),
	    TP_ARGS(name, key, bit, operand, err),
	    TP_STRUCT__entry(__array(char, name, BQ27X10_NAME_SIZE)
			     __field(int, err)
			     __field(u8, key)
			     __field(u8, bit)
			     __field(u16, operand)),
	    TP_fast_assign(memcpy(__entry->name, name, BQ27X10_NAME_SIZE);
			   __entry->err = err;
			   __entry->key = key;
			   __entry->bit = bit;
			   __entry->operand = operand;),
	    TP_printk("%s err=%d key=0x%02x mode=0x%02x operand=0x%04x", __entry->name,
		      __entry->err, __entry->key, __entry->bit, __entry->operand));

TRACE_DEFINE_ENUM(BQ27X10_AGREE);
TRACE_DEFINE_ENUM(BQ27X10_UNKNOWN);
TRACE_DEFINE_ENUM(BQ27X10_DISAGREE);

TRACE_EVENT(bq27x10_verdict,
	    TP_PROTO(const char *name, unsigned int verdict),
	    TP_ARGS(name, verdict),
	    TP_STRUCT__entry(__array(char, name, BQ27X10_NAME_SIZE)
			     __field(unsigned int, verdict)),
	    TP_fast_assign(memcpy(__entry->name, name, BQ27X10_NAME_SIZE);
			   __entry->verdict = verdict;),
	    TP_printk("%s verdict=%s", __entry->name,
		      __print_symbolic(__entry->verdict, { BQ27X10_AGREE, "agree" },
				       { BQ27X10_UNKNOWN, "unknown" },
				       { BQ27X10_DISAGREE, "disagree" })));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
