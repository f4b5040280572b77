// SPDX-License-Identifier: GPL-2.0
/* Lists, division and user memory. */
#include <linux/jiffies.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/uaccess.h>
#include <sim.h>

#define FIRST_MAPPED 4096

void INIT_LIST_HEAD(struct list_head *head)
{
	head->next = head->prev = head;
}

void list_add(struct list_head *item, struct list_head *head)
{
	item->prev = head;
	item->next = head->next;
	item->prev->next = item->next->prev = item;
}

void list_add_tail(struct list_head *item, struct list_head *head)
{
	list_add(item, head->prev);
}

void list_del(struct list_head *item)
{
	expect(item->next && item->next->prev == item && item->prev->next == item);
	item->next->prev = item->prev;
	item->prev->next = item->next;
	item->next = item->prev = NULL;
}

int list_empty(const struct list_head *head)
{
	return head->next == head;
}

u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

u32 sim_divide(u64 *dividend, u32 divisor)
{
	u32 remainder = *dividend % divisor;

	*dividend /= divisor;
	return remainder;
}

unsigned long msecs_to_jiffies(const unsigned int ms)
{
	return ms * HZ / 1000;
}

unsigned long copy_to_user(void __user *to, const void *from, unsigned long size)
{
	sim_may_sleep("copy_to_user()");
	if ((unsigned long)to < FIRST_MAPPED)
		return size;
	memcpy(to, from, size);
	return 0;
}
