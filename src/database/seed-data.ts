import type { Category } from '../products/product.entity.js';

export const PRODUCTS: Record<Category, [name: string, priceCents: number, description: string][]> = {
  coffee: [
    ['House blend', 950, 'Chocolate and hazelnut. 250 g of whole beans.'],
    ['Ethiopia Yirgacheffe', 1400, 'Washed and lightly roasted: jasmine and lemon. 250 g.'],
    ['Colombia Huila', 1250, 'Red apple and caramel. 250 g.'],
    ['Kenya Nyeri', 1550, 'Blackcurrant, with a bright finish. 250 g.'],
    ['Sumatra Gayo', 1200, 'Cedar and dark spice. 250 g.'],
    ['Guatemala Antigua', 1300, 'Cocoa and orange peel. 250 g.'],
    ['Night watch espresso', 1100, 'A dark roast that stands up to milk. 250 g.'],
    ['Decaf Peru', 1150, 'Decaffeinated with water alone. 250 g.'],
    ['Cold brew bags', 800, 'Four bags, each for a litre overnight.'],
  ],
  tea: [
    ['Earl Grey', 650, 'Ceylon leaves with oil of bergamot. 100 g.'],
    ['Assam breakfast', 600, 'Malty and strong. 100 g.'],
    ['Darjeeling first flush', 1450, 'The spring picking, light and floral. 100 g.'],
    ['Sencha', 1050, 'Steamed green tea. Brew at 70 °C. 100 g.'],
    ['Jasmine pearls', 1600, 'Rolled by hand, and good for three infusions. 75 g.'],
    ['Roasted oolong', 1350, 'Toasted grain and stone fruit. 75 g.'],
    ['Matcha', 2200, 'Stone-ground, for whisking. 30 g.'],
    ['Rooibos', 550, 'Sweet, red and free of caffeine. 100 g.'],
    ['Peppermint', 450, 'Whole dried leaves. 50 g.'],
  ],
  equipment: [
    ['Gooseneck kettle', 6900, 'Holds 0.9 litres at the degree you set.'],
    ['Stovetop kettle', 4200, 'Enamelled steel, with a whistle.'],
    ['Hand grinder', 8900, 'Steel burrs, with forty steps from espresso to press.'],
    ['Pour-over dripper', 2400, 'Porcelain, for one or two cups.'],
    ['Paper filters', 500, 'A hundred, unbleached.'],
    ['French press', 3400, 'Double-walled steel. 1 litre.'],
    ['Moka pot', 2900, 'For three small cups, on any hob.'],
    ['Brewing scale', 4500, 'Weighs to 0.1 g, with a timer.'],
    ['Lever espresso machine', 79900, 'Brass and walnut. No pump, no hurry.'],
  ],
  tableware: [
    ['Stoneware mug', 1800, 'Glazed in harbour blue. 350 ml.'],
    ['Enamel mug', 1200, 'Survives a boat. 300 ml.'],
    ['Espresso cups', 2200, 'A pair, with saucers.'],
    ['Glass teapot', 3200, 'With a steel infuser. 800 ml.'],
    ['Cast-iron teapot', 5800, 'Keeps a second cup hot. 600 ml.'],
    ['Matcha bowl', 2800, 'Thrown by hand; no two are alike.'],
    ['Travel flask', 2600, 'Hot for six hours. 400 ml.'],
    ['Milk jug', 1500, 'With a fine spout. 350 ml.'],
    ['Oak tray', 3900, 'Room for a pot and four cups.'],
  ],
};

export const CUSTOMERS = [
  { name: 'Alice Marlow', email: 'alice@example.com', address: '12 Quay Street\nBristol BS1 4DB' },
  { name: 'Bruno Keller', email: 'bruno@example.com', address: 'Hafenweg 7\n20457 Hamburg' },
  { name: 'Chloé Martin', email: 'chloe@example.com', address: '3 rue des Voiles\n17000 La Rochelle' },
  { name: 'Daan de Vries', email: 'daan@example.com', address: 'Zeilstraat 41\n1075 SB Amsterdam' },
];
