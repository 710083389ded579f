import { api } from '../../shared/api';
import { ADMITS } from '../../shared/doors';
import { say } from '../../shared/language';
import { screen, screenData } from '../../shared/screen';

const t = {
  title: say('Doors', '签到点'),
  admits: ADMITS,
  none: say('There are no doors yet. Make one in the console.', '暂无签到点，请先在管理后台创建。'),
};

Page({
  ...screen,
  data: screenData(t),

  async load() {
    return { doors: (await api.listDoors({ sort: '-createdAt', per_page: 100 })).data };
  },
});
