"""Reading a page as blocks, to learn whose English each stretch is offered as."""
