// SPDX-License-Identifier: GPL-2.0
/* The red-black tree's interface on a plain search tree: same order, no balance. */
#include <linux/rbtree.h>
#include <sim.h>

void rb_link_node(struct rb_node *node, struct rb_node *parent,
		  struct rb_node **link)
{
	node->sim_parent = parent;
	node->rb_left = node->rb_right = NULL;
	*link = node;
}

static struct rb_node **link_to(struct rb_node *node, struct rb_root *root)
{
	struct rb_node *parent = node->sim_parent, *top = node;

	while (top->sim_parent)
		top = top->sim_parent;
	if (top != root->rb_node)
		sim_fail("a node is not in its tree");
	if (!parent)
		return &root->rb_node;
	return parent->rb_left == node ? &parent->rb_left : &parent->rb_right;
}

void rb_insert_color(struct rb_node *node, struct rb_root *root)
{
	expect(*link_to(node, root) == node);
}

static struct rb_node *leftmost(struct rb_node *node)
{
	while (node && node->rb_left)
		node = node->rb_left;
	return node;
}

/* The left subtree goes below the successor, and the right one moves up. */
void rb_erase(struct rb_node *node, struct rb_root *root)
{
	struct rb_node *successor = leftmost(node->rb_right);
	struct rb_node *heir = successor ? node->rb_right : node->rb_left;

	*link_to(node, root) = heir;
	if (successor && node->rb_left) {
		successor->rb_left = node->rb_left;
		node->rb_left->sim_parent = successor;
	}
	if (heir)
		heir->sim_parent = node->sim_parent;
	node->sim_parent = NULL;
}

struct rb_node *rb_first(const struct rb_root *root)
{
	return leftmost(root->rb_node);
}

struct rb_node *rb_next(const struct rb_node *node)
{
	if (node->rb_right)
		return leftmost(node->rb_right);
	while (node->sim_parent && node->sim_parent->rb_left != node)
		node = node->sim_parent;
	return node->sim_parent;
}
