/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_LIST_H
#define _LINUX_LIST_H

#include <linux/kernel.h>

void INIT_LIST_HEAD(struct list_head *head);
void list_add(struct list_head *item, struct list_head *head);
void list_add_tail(struct list_head *item, struct list_head *head);
void list_del(struct list_head *item);
int list_empty(const struct list_head *head);

#define list_first_entry(head, type, member) \
	container_of((head)->next, type, member)
#define list_for_each_entry(each, head, member)				\
	for (each = list_first_entry(head, typeof(*each), member);	\
	     &each->member != (head);					\
	     each = list_first_entry(&each->member, typeof(*each), member))

#endif
