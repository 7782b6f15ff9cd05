import fn from 'fn.macro';

const orders = [
  { item: 'tea', price: 4, paid: true },
  { item: 'cake', price: 6, paid: false },
  { item: 'scone', price: 3, paid: true },
];
const paid = orders.filter(fn($.paid));

export default {
  items: paid.map(fn($.item.toUpperCase())),
  total: paid.reduce(fn($1 + $2.price), 0),
  atLeastFour: orders.map(fn.call(Math.max, $.price, 4)),
};
